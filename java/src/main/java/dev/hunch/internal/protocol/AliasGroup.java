package dev.hunch.internal.protocol;

import dev.hunch.internal.memory.Region;
import dev.hunch.internal.memory.Span;
import java.util.ArrayList;
import java.util.List;

/** Arrays that overlap, which a run treats as one. It is replaced when another joins it. */
public final class AliasGroup {
  public final List<Member> members;
  public final Span span;
  public final Habit habit;

  /** If so, it is never written ahead in place, and its writes are committed in their order. */
  public final boolean mayBeFile;

  AliasGroup(List<Member> members, Habit habit) {
    List<Region> regions = new ArrayList<>(members.size());
    boolean anyFile = false;
    for (Member member : members) {
      regions.add(member.region);
      anyFile |= member.region.backing().mayBeFile();
    }
    this.mayBeFile = anyFile;
    this.members = members;
    this.span = new Span(regions);
    this.habit = habit;
  }

  /**
   * Whether a new overlap has replaced this group, so that buffers made for it may miss aliases.
   */
  public boolean isReplaced() {
    return members.getFirst().group != this;
  }

  /** Whether chunk {@code snapshot}, or a later one, has begun to write here. */
  public boolean writtenSince(long snapshot) {
    for (int i = 0; i < members.size(); i++) {
      if (members.get(i).stamp >= snapshot) {
        return true;
      }
    }
    return false;
  }
}
