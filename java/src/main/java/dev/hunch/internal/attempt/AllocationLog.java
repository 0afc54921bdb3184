package dev.hunch.internal.attempt;

import dev.hunch.internal.memory.Longs;
import dev.hunch.internal.memory.heap.Allocator;
import java.util.ArrayList;
import java.util.List;

/**
 * Logs the {@code malloc} and {@code free} calls of an attempt that may yet be undone. A free waits
 * for the commit, because earlier code may still read the allocation. An abort releases the
 * allocations.
 */
public final class AllocationLog {
  private final List<Allocator> heaps = new ArrayList<>();

  /** An offset for an allocation; its complement, which is negative, for a free. */
  private final Longs entries = new Longs();

  /** How many entries {@link #apply} has applied to the heaps' sets of live allocations. */
  private int applied;

  private long allocations;

  /** How many allocations have ever been logged, including those that were undone. */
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
   * Whether each logged free names an allocation that is live at that point of the log. Leaves the
   * heaps unchanged.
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

  /**
   * Marks logged allocations as live and freed ones as not, up to the first invalid free. Returns
   * true if there is no such free.
   */
  public boolean apply() {
    while (applied < size() && setLive(applied, entries.get(applied) >= 0)) {
      applied++;
    }
    return applied == size();
  }

  /** Applies the log and releases the freed allocations. The log must be valid. */
  public void commit() {
    var _ = apply();
    for (int i = 0; i < size(); i++) {
      if (entries.get(i) < 0) {
        heaps.get(i).release(~entries.get(i));
      }
    }
    truncate(0);
  }

  /** Undoes all but the first {@code kept} entries. */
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
