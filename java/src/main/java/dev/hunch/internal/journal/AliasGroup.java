package dev.hunch.internal.journal;

import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Span;
import java.util.ArrayList;
import java.util.List;

/**
 * A set of overlapping arrays, which a run treats as one. When another array is found to overlap
 * it, a new group replaces it.
 */
public final class AliasGroup {
  public final List<TrackedArray> trackedArrays;
  public final Span span;
  public final AccessProfile accessProfile;

  /**
   * Whether an array may be a mapped file. Such memory is never written in place ahead of its turn,
   * and its writes are committed in program order.
   */
  public final boolean mayBeFile;

  AliasGroup(List<TrackedArray> trackedArrays, AccessProfile accessProfile) {
    List<ArrayData> arrays = new ArrayList<>(trackedArrays.size());
    boolean anyFile = false;
    for (TrackedArray tracked : trackedArrays) {
      arrays.add(tracked.data);
      anyFile |= tracked.data.backing().mayBeFile();
    }
    this.mayBeFile = anyFile;
    this.trackedArrays = trackedArrays;
    this.span = new Span(arrays);
    this.accessProfile = accessProfile;
  }

  /**
   * Whether a larger group has replaced this one. Buffers made for this one may then miss aliases.
   */
  public boolean isReplaced() {
    return trackedArrays.getFirst().group != this;
  }

  /** Whether chunk {@code snapshot}, or a later one, has begun to write here. */
  public boolean writtenSince(long snapshot) {
    for (int i = 0; i < trackedArrays.size(); i++) {
      if (trackedArrays.get(i).stamp >= snapshot) {
        return true;
      }
    }
    return false;
  }
}
