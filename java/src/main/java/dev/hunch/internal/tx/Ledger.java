package dev.hunch.internal.tx;

import dev.hunch.internal.memory.Allocator;
import dev.hunch.internal.memory.Longs;
import java.util.ArrayList;
import java.util.List;

/**
 * The blocks that a speculative attempt has allocated and freed. A free waits for the commit, as
 * earlier code may still be reading the block; an allocation is given back on an abort.
 */
public final class Ledger {
  private final List<Allocator> heaps = new ArrayList<>();

  /** An offset for an allocation; its complement, which is negative, for a free. */
  private final Longs entries = new Longs();

  void allocated(Allocator heap, long offset) {
    add(heap, offset);
  }

  void freed(Allocator heap, long offset) {
    add(heap, ~offset);
  }

  private void add(Allocator heap, long entry) {
    entries.add(entry);
    heaps.add(heap);
  }

  public boolean isEmpty() {
    return heaps.isEmpty();
  }

  /** Whether every block that was freed would be live at that point. Changes nothing in the end. */
  public boolean isValid() {
    int applied = 0;
    while (applied < heaps.size() && setLive(applied, entries.get(applied) >= 0)) {
      applied++;
    }
    for (int i = applied - 1; i >= 0; i--) {
      var _ = setLive(i, entries.get(i) < 0);
    }
    return applied == heaps.size();
  }

  /** Only for a valid ledger. */
  public void commit() {
    for (int i = 0; i < heaps.size(); i++) {
      long entry = entries.get(i);
      var _ = setLive(i, entry >= 0);
      if (entry < 0) {
        heaps.get(i).release(~entry);
      }
    }
    clear();
  }

  void abort() {
    for (int i = heaps.size() - 1; i >= 0; i--) {
      if (entries.get(i) >= 0) {
        heaps.get(i).release(entries.get(i));
      }
    }
    clear();
  }

  void moveTo(Ledger earlier) {
    for (int i = 0; i < heaps.size(); i++) {
      earlier.add(heaps.get(i), entries.get(i));
    }
    clear();
  }

  private boolean setLive(int index, boolean live) {
    long entry = entries.get(index);
    return heaps.get(index).setLive(entry >= 0 ? entry : ~entry, live);
  }

  private void clear() {
    heaps.clear();
    entries.truncate(0);
  }
}
