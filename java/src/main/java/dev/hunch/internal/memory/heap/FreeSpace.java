package dev.hunch.internal.memory.heap;

import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Tracks the free stretches of a heap, and where its allocations end. A request gets the shortest
 * stretch that fits, in logarithmic time. Guarded by its own lock.
 */
final class FreeSpace {
  /** Word 0 is never handed out. */
  static final long NONE = 0;

  private record Stretch(long start, long size) implements Comparable<Stretch> {
    @Override
    public int compareTo(Stretch other) {
      return size != other.size ? Long.compare(size, other.size) : Long.compare(start, other.start);
    }
  }

  // The free stretches, in two orders. Adjacent ones are always merged.
  private final NavigableSet<Stretch> bySize = new TreeSet<>();
  private final NavigableMap<Long, Stretch> byStart = new TreeMap<>();

  /**
   * A bit for the last word of each allocation. The holder of an allocation also reads it without
   * the lock, since the bits of that allocation do not change.
   */
  private final LongBitSet lastWords;

  FreeSpace(long words) {
    this.lastWords = new LongBitSet(words);
    add(1, words - 1);
  }

  /** The first word of {@code count} neighbouring allocations of one size, or {@link #NONE}. */
  synchronized long take(long size, int count) {
    long total = size * count;
    Stretch found = bySize.ceiling(new Stretch(NONE, total));
    if (found == null) {
      return NONE;
    }
    remove(found);
    add(found.start() + total, found.size() - total);
    for (int allocation = 1; allocation <= count; allocation++) {
      lastWords.set(found.start() + allocation * size - 1, true);
    }
    return found.start();
  }

  synchronized void give(long start, long size) {
    lastWords.set(start + size - 1, false);
    long first = start;
    long end = start + size;
    Map.Entry<Long, Stretch> before = byStart.lowerEntry(start);
    if (before != null && before.getKey() + before.getValue().size() == start) {
      first = before.getKey();
      remove(before.getValue());
    }
    Stretch after = byStart.get(end);
    if (after != null) {
      end += after.size();
      remove(after);
    }
    add(first, end - first);
  }

  long sizeOf(long start) {
    return lastWords.nextSet(start) + 1 - start;
  }

  private void add(long start, long size) {
    if (size > 0) {
      Stretch stretch = new Stretch(start, size);
      bySize.add(stretch);
      byStart.put(start, stretch);
    }
  }

  private void remove(Stretch stretch) {
    bySize.remove(stretch);
    byStart.remove(stretch.start());
  }
}
