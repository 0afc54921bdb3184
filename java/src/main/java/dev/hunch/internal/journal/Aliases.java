package dev.hunch.internal.journal;

import dev.hunch.internal.memory.ArrayData;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Groups the arrays that a run has used by the overlap of their addresses. Thread-safe. */
public final class Aliases {
  /** Each new array is compared with all the others, so their number needs a bound. */
  private static final int MAX_ARRAYS = 1024;

  private static final String TOO_MANY =
      "the loop uses more than " + MAX_ARRAYS + " arrays; keep the data in fewer";
  private static final String TWINS =
      "its arrays may reach one mapped file at two addresses; map the file once";

  private final AccessProfiles profiles;
  private final List<TrackedArray> trackedArrays = new ArrayList<>();

  /**
   * Why the groups are incomplete, or null. Written under the lock, before any untracked store;
   * volatile, for validation.
   */
  private volatile @Nullable String obstacle;

  public Aliases(AccessProfiles profiles) {
    this.profiles = profiles;
  }

  /** The run's record of an array; null if the run has used too many arrays. */
  public synchronized @Nullable TrackedArray trackedArrayOf(ArrayData data) {
    for (TrackedArray tracked : trackedArrays) {
      if (tracked.data == data) {
        return tracked;
      }
    }
    if (trackedArrays.size() == MAX_ARRAYS) {
      obstacle = TOO_MANY;
      return null;
    }
    TrackedArray added = new TrackedArray(data, profiles.of(trackedArrays.size()));
    mergeOverlapping(added);
    trackedArrays.add(added);
    if (hasWritableTwin(data)) {
      obstacle = TWINS;
    }
    return added;
  }

  private boolean hasWritableTwin(ArrayData data) {
    for (TrackedArray tracked : trackedArrays) {
      ArrayData other = tracked.data;
      if (!(data.readOnly && other.readOnly)
          && data.backing().mayAlias(data.segment, other.backing(), other.segment)) {
        return true;
      }
    }
    return false;
  }

  private void mergeOverlapping(TrackedArray added) {
    List<TrackedArray> merged = new ArrayList<>();
    for (TrackedArray tracked : trackedArrays) {
      if (tracked.data.overlaps(added.data) && !merged.contains(tracked)) {
        merged.addAll(tracked.group.trackedArrays);
      }
    }
    if (!merged.isEmpty()) {
      merged.add(added);
      AliasGroup group = new AliasGroup(merged, merged.getFirst().group.accessProfile);
      // The first array of each old group is updated before its others, and isReplaced() tests that
      // one.
      for (TrackedArray tracked : merged) {
        tracked.group = group;
      }
    }
  }

  /** Whether the groups may miss an alias. From then on nothing that ran ahead may be kept. */
  public boolean isIncomplete() {
    return obstacle != null;
  }

  /** Why the groups may miss an alias, or null. */
  public @Nullable String obstacle() {
    return obstacle;
  }
}
