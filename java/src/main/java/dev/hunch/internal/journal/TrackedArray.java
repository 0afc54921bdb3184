package dev.hunch.internal.journal;

import dev.hunch.internal.memory.ArrayData;
import java.lang.invoke.VarHandle;
import java.util.List;

/**
 * One run's record of an array: its alias group and its stamp. The stamp is kept here so that it
 * survives when groups merge.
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
    // Without the fence, a reader could see a store but not the stamp, and pass validation.
    VarHandle.storeStoreFence();
  }
}
