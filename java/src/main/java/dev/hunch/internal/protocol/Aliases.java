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

  private final Habits habits;
  private final List<Member> members = new ArrayList<>();

  /** Written under the lock, before any untracked store; volatile for validation. */
  private volatile boolean full;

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
      full = true;
      return null;
    }
    Member added = new Member(region, habits.of(members.size()));
    mergeOverlapping(added);
    members.add(added);
    return added;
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

  public boolean isFull() {
    return full;
  }

  public @Nullable String obstacle() {
    return full
        ? "the loop uses more than " + MAX_ARRAYS + " arrays; keep the data in fewer"
        : null;
  }
}
