package dev.hunch.internal.protocol;

import dev.hunch.internal.memory.Region;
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

  private final Habits habits;
  private final List<Member> members = new ArrayList<>();

  /** Written under the lock, before any untracked store; volatile for validation. */
  private volatile @Nullable String obstacle;

  /** Counted under the lock, before the groups are replaced. */
  private final AtomicInteger merges = new AtomicInteger();

  public Aliases(Habits habits) {
    this.habits = habits;
  }

  /** The member for a region, or null if the run has met too many. */
  public synchronized @Nullable Member memberOf(Region region) {
    for (Member member : members) {
      if (member.region == region) {
        return member;
      }
    }
    if (members.size() == MAX_ARRAYS) {
      obstacle = TOO_MANY;
      return null;
    }
    Member added = new Member(region, habits.of(members.size()));
    mergeOverlapping(added);
    members.add(added);
    if (hasWritableTwin(region)) {
      obstacle = TWINS;
    }
    return added;
  }

  private boolean hasWritableTwin(Region region) {
    for (Member member : members) {
      Region other = member.region;
      if (!(region.readOnly && other.readOnly)
          && region.backing().mayBeTwins(region.segment, other.backing(), other.segment)) {
        return true;
      }
    }
    return false;
  }

  private void mergeOverlapping(Member added) {
    List<Member> merged = new ArrayList<>();
    for (Member member : members) {
      if (member.region.overlaps(added.region) && !merged.contains(member)) {
        merged.addAll(member.group.members);
      }
    }
    if (!merged.isEmpty()) {
      merges.incrementAndGet();
      merged.add(added);
      AliasGroup group = new AliasGroup(merged, merged.getFirst().group.habit);
      // Each old group's first member goes before its others, so isReplaced() is never late.
      for (Member member : merged) {
        member.group = group;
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
