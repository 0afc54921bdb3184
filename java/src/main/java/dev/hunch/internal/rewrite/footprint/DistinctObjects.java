package dev.hunch.internal.rewrite.footprint;

import dev.hunch.internal.rewrite.footprint.Members.Snapshot;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * Remembers two long lists of objects that were found to be disjoint. Comparing references with
 * these lists is twenty times faster than hashing the objects again.
 */
final class DistinctObjects {
  /** Shorter lists are not worth keeping. */
  private static final int FEWEST = 256;

  /** Weak, so that it keeps none of the user's objects alive. */
  private WeakReference<Snapshot @Nullable []> last = new WeakReference<>(null);

  boolean areStillDisjoint(Members one, Members two) {
    Snapshot[] lists = last.get();
    return lists != null && one.areAllIn(lists[0]) && two.areAllIn(lists[1]);
  }

  void remember(Members one, Members two) {
    if (one.size() + two.size() >= FEWEST) {
      last = new WeakReference<>(new Snapshot[] {one.snapshot(), two.snapshot()});
    }
  }
}
