package dev.hunch.internal.journal;

import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Span;
import java.util.ArrayList;
import java.util.List;

/** Arrays that overlap, which a run treats as one. It is replaced when another joins it. */
public final class AliasGroup {
  public final List<TrackedArray> trackedArrays;
  public final Span span;
  public final AccessProfile accessProfile;

  /** If so, it is never written ahead in place, and its writes are committed in their order. */
  public final boolean mayBeFile;

  AliasGroup(List<TrackedArray> trackedArrays, AccessProfile accessProfile) {
    List<ArrayData> arrays = new ArrayList<>(trackedArrays.size());
    boolean anyFile = false;
    for (TrackedArray trackedArray : trackedArrays) {
      arrays.add(trackedArray.data);
      anyFile |= trackedArray.data.backing().mayBeFile();
    }
    this.mayBeFile = anyFile;
    this.trackedArrays = trackedArrays;
    this.span = new Span(arrays);
    this.accessProfile = accessProfile;
  }

  /**
   * Whether a new overlap has replaced this group, so that buffers made for it may miss aliases.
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
