package dev.hunch.internal.journal;

import dev.hunch.internal.memory.ArrayData;
import java.lang.invoke.VarHandle;
import java.util.List;

/**
 * An array as one run knows it. The stamp is here, not in the group, so that it outlives merges.
 */
public final class TrackedArray {
  public final ArrayData data;

  /** Written under the lock of {@link Aliases}; volatile for the chunks that check it. */
  public volatile AliasGroup group;

  /** The last chunk that wrote the array. Written by the head, before that chunk's first store. */
  volatile long stamp = -1;

  @SuppressWarnings("this-escape") // The group only keeps the reference.
  TrackedArray(ArrayData data, AccessProfile accessProfile) {
    this.data = data;
    this.group = new AliasGroup(List.of(this), accessProfile);
  }

  public void announceWrites(long chunk) {
    stamp = chunk;
    // Without this a store could be seen before the stamp, and its reader would think it was clean.
    VarHandle.storeStoreFence();
  }
}
