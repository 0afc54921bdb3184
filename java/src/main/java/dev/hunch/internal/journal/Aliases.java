package dev.hunch.internal.journal;

import dev.hunch.internal.memory.ArrayData;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The arrays that a run has met, grouped by overlap of their addresses. Thread-safe. */
public final class Aliases {
  /** Each new array is compared with all the others, so their number needs a bound. */
  private static final int MAX_ARRAYS = 1024;

  private static final String TOO_MANY =
      "the loop uses more than " + MAX_ARRAYS + " arrays; keep the data in fewer";
  private static final String TWINS =
      "its arrays may reach one mapped file at two addresses; map the file once";

  private final AccessProfiles accessProfiles;
  private final List<TrackedArray> trackedArrays = new ArrayList<>();

  /** Written under the lock, before any untracked store; volatile for validation. */
  private volatile @Nullable String obstacle;

  /** Counted under the lock, before the groups are replaced. */
  private final AtomicInteger merges = new AtomicInteger();

  public Aliases(AccessProfiles accessProfiles) {
    this.accessProfiles = accessProfiles;
  }

  /** The tracked array for an array, or null if the run has met too many. */
  public synchronized @Nullable TrackedArray trackedArrayOf(ArrayData data) {
    for (TrackedArray trackedArray : trackedArrays) {
      if (trackedArray.data == data) {
        return trackedArray;
      }
    }
    if (trackedArrays.size() == MAX_ARRAYS) {
      obstacle = TOO_MANY;
      return null;
    }
    TrackedArray added = new TrackedArray(data, accessProfiles.of(trackedArrays.size()));
    mergeOverlapping(added);
    trackedArrays.add(added);
    if (hasWritableTwin(data)) {
      obstacle = TWINS;
    }
    return added;
  }

  private boolean hasWritableTwin(ArrayData data) {
    for (TrackedArray trackedArray : trackedArrays) {
      ArrayData other = trackedArray.data;
      if (!(data.readOnly && other.readOnly)
          && data.backing().mayBeTwins(data.segment, other.backing(), other.segment)) {
        return true;
      }
    }
    return false;
  }

  private void mergeOverlapping(TrackedArray added) {
    List<TrackedArray> merged = new ArrayList<>();
    for (TrackedArray trackedArray : trackedArrays) {
      if (trackedArray.data.overlaps(added.data) && !merged.contains(trackedArray)) {
        merged.addAll(trackedArray.group.trackedArrays);
      }
    }
    if (!merged.isEmpty()) {
      merges.incrementAndGet();
      merged.add(added);
      AliasGroup group = new AliasGroup(merged, merged.getFirst().group.accessProfile);
      // Each old group's first tracked array goes before its others, so isReplaced() is never late.
      for (TrackedArray trackedArray : merged) {
        trackedArray.group = group;
      }
    }
  }

  /** How many times a new array has overlapped known ones. */
  public int merges() {
    return merges.get();
  }

  /** Whether the groups may miss an alias. From then on nothing that ran ahead may be kept. */
  public boolean isIncomplete() {
    return obstacle != null;
  }

  /** Why that is so, or null. */
  public @Nullable String obstacle() {
    return obstacle;
  }
}
