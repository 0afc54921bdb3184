package dev.hunch.internal.memory;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * Caches the backings of page ranges, each for as long as its key, a segment or a scope, is
 * reachable. Keys are held weakly, and a look-up allocates nothing. Guarded by its own lock.
 */
final class BackingCache {
  private static final int FEWEST_BUCKETS = 64;

  private static final class Entry extends WeakReference<Object> {
    final long firstPage;
    final long lastPage;
    final Backing backing;
    final int hash;
    @Nullable Entry next;

    Entry(Object key, long firstPage, long lastPage, Backing backing) {
      super(key);
      this.firstPage = firstPage;
      this.lastPage = lastPage;
      this.backing = backing;
      this.hash = hash(key, firstPage);
    }
  }

  private @Nullable Entry[] buckets = new Entry[FEWEST_BUCKETS];
  private int size;

  synchronized @Nullable Backing get(Object key, long firstPage, long lastPage) {
    Entry entry = buckets[hash(key, firstPage) & (buckets.length - 1)];
    for (; entry != null; entry = entry.next) {
      if (entry.refersTo(key) && entry.firstPage == firstPage && entry.lastPage >= lastPage) {
        return entry.backing;
      }
    }
    return null;
  }

  synchronized void put(Object key, long firstPage, long lastPage, Backing backing) {
    if (size >= buckets.length) {
      rebuild();
    }
    link(new Entry(key, firstPage, lastPage, backing));
  }

  /** Drops the entries whose keys were collected, and leaves room for the rest to double. */
  private void rebuild() {
    @Nullable Entry[] old = buckets;
    int alive = 0;
    for (Entry first : old) {
      for (Entry entry = first; entry != null; entry = entry.next) {
        alive += entry.refersTo(null) ? 0 : 1;
      }
    }
    buckets = new Entry[Math.max(FEWEST_BUCKETS, 4 * Integer.highestOneBit(alive))];
    size = 0;
    for (Entry first : old) {
      for (Entry entry = first, next; entry != null; entry = next) {
        next = entry.next;
        if (!entry.refersTo(null)) {
          link(entry);
        }
      }
    }
  }

  private void link(Entry entry) {
    int bucket = entry.hash & (buckets.length - 1);
    entry.next = buckets[bucket];
    buckets[bucket] = entry;
    size++;
  }

  private static int hash(Object key, long page) {
    return Hashing.hash(System.identityHashCode(key) + page);
  }
}
