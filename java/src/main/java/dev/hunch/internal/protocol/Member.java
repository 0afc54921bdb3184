package dev.hunch.internal.protocol;

import dev.hunch.internal.memory.Region;
import java.lang.invoke.VarHandle;
import java.util.List;

/**
 * An array as one run knows it. The stamp is here, not in the group, so that it outlives merges.
 */
public final class Member {
  public final Region region;

  /** Written under the lock of {@link Aliases}; volatile for the chunks that check it. */
  public volatile AliasGroup group;

  /** The last chunk that wrote the array. Written by the head, before that chunk's first store. */
  volatile long stamp = -1;

  @SuppressWarnings("this-escape") // The group only keeps the reference.
  Member(Region region, Habit habit) {
    this.region = region;
    this.group = new AliasGroup(List.of(this), habit);
  }

  public void announceWrites(long chunk) {
    stamp = chunk;
    // Without this a store could be seen before the stamp, and its reader would think it was clean.
    VarHandle.storeStoreFence();
  }
}
