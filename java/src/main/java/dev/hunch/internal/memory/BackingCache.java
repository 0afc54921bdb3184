package dev.hunch.internal.memory;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the backing of some pages for as long as an object that vouches for it is reachable. It
 * keeps none of those alive, and a look-up allocates nothing. Guarded by its own lock.
 */
final class BackingCache {
  private static final int FEWEST_BUCKETS = 64;

  private static final class Entry extends WeakReference<Object> {
    final long firstPage;
    final long lastPage;
    final Backing backing;
    final int hash;
    @Nullable Entry next;

    Entry(Object witness, long firstPage, long lastPage, Backing backing) {
      super(witness);
      this.firstPage = firstPage;
      this.lastPage = lastPage;
      this.backing = backing;
      this.hash = hash(witness, firstPage);
    }
  }

  private @Nullable Entry[] buckets = new Entry[FEWEST_BUCKETS];
  private int size;

  synchronized @Nullable Backing get(Object witness, long firstPage, long lastPage) {
    Entry entry = buckets[hash(witness, firstPage) & (buckets.length - 1)];
    for (; entry != null; entry = entry.next) {
      if (entry.refersTo(witness) && entry.firstPage == firstPage && entry.lastPage >= lastPage) {
        return entry.backing;
      }
    }
    return null;
  }

  synchronized void put(Object witness, long firstPage, long lastPage, Backing backing) {
    if (size >= buckets.length) {
      rebuild();
    }
    link(new Entry(witness, firstPage, lastPage, backing));
  }

  /** Drops the dead entries, and leaves room for as many again as are left. */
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

  private static int hash(Object witness, long page) {
    return Hashing.hash(System.identityHashCode(witness) + page);
  }
}
