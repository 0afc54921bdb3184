package dev.hunch.internal.attempt;

import dev.hunch.internal.memory.Longs;
import dev.hunch.internal.memory.heap.Allocator;
import java.util.ArrayList;
import java.util.List;

/**
 * The allocations that an attempt, which may yet be undone, has allocated and freed. A free waits
 * for the commit, as earlier code may still be reading the allocation; an allocation is given back
 * on an abort.
 */
public final class AllocationLog {
  private final List<Allocator> heaps = new ArrayList<>();

  /** An offset for an allocation; its complement, which is negative, for a free. */
  private final Longs entries = new Longs();

  /** The entries before this one have had their effect on which allocations are live. */
  private int applied;

  private long allocations;

  /** How many allocations there have ever been, those that were taken back included. */
  public long allocations() {
    return allocations;
  }

  void allocated(Allocator heap, long offset) {
    allocations++;
    add(heap, offset);
  }

  void freed(Allocator heap, long offset) {
    add(heap, ~offset);
  }

  private void add(Allocator heap, long entry) {
    entries.add(entry);
    heaps.add(heap);
  }

  public int size() {
    return heaps.size();
  }

  /**
   * Whether every allocation that was freed would be live at that point. Changes nothing in the
   * end.
   */
  public boolean isValid() {
    return validPrefix() == size();
  }

  /** How many entries come before the first free of an allocation that would not be live. */
  public int validPrefix() {
    var _ = apply();
    int valid = applied;
    revertTo(0);
    return valid;
  }

  /** Makes allocations live and dead, up to a free that is wrong. Says whether there was none. */
  public boolean apply() {
    while (applied < size() && setLive(applied, entries.get(applied) >= 0)) {
      applied++;
    }
    return applied == size();
  }

  /** Only for a valid allocation log. */
  public void commit() {
    var _ = apply();
    for (int i = 0; i < size(); i++) {
      if (entries.get(i) < 0) {
        heaps.get(i).release(~entries.get(i));
      }
    }
    truncate(0);
  }

  /** Takes back all but the first {@code kept} entries. */
  public void abortTo(int kept) {
    revertTo(kept);
    for (int i = size() - 1; i >= kept; i--) {
      if (entries.get(i) >= 0) {
        heaps.get(i).release(entries.get(i));
      }
    }
    truncate(kept);
  }

  void moveTo(AllocationLog earlier) {
    for (int i = 0; i < size(); i++) {
      earlier.add(heaps.get(i), entries.get(i));
    }
    truncate(0);
  }

  private void revertTo(int kept) {
    for (; applied > kept; applied--) {
      var _ = setLive(applied - 1, entries.get(applied - 1) < 0);
    }
  }

  private boolean setLive(int index, boolean live) {
    long entry = entries.get(index);
    return heaps.get(index).setLive(entry >= 0 ? entry : ~entry, live);
  }

  private void truncate(int kept) {
    while (size() > kept) {
      heaps.removeLast();
    }
    entries.truncate(kept);
    applied = Math.min(applied, kept);
  }
}
