package dev.hunch.internal.rewrite.footprint;

import dev.hunch.internal.rewrite.footprint.Term.Operator;
import dev.hunch.internal.rewrite.footprint.Term.Range;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The value that a local has at the start of a trip of an inner loop that changes it. The analysis
 * fills it in; it does not change once that has published its footprint.
 */
public final class Counter implements Term {
  public final boolean isLong;

  /** All the counters of the same loop. */
  public final List<Counter> siblings;

  /** Its value on entry to the loop. */
  public Term start = Range.ANY_LONG;

  /** Its value at the end of a trip, in terms of itself; null if no trip comes round. */
  public @Nullable Term next;

  public Counter(boolean isLong, List<Counter> siblings) {
    this.isLong = isLong;
    this.siblings = siblings;
  }

  /** What each trip adds; any value if the trips do not simply add. */
  Term step() {
    Binary update = update();
    if (update == null) {
      return Range.ANY_LONG;
    }
    return update.operator() == Operator.ADD ? update.right() : Range.ZERO.minus(update.right());
  }

  /**
   * How far it can be, in the direction that {@code test} bounds, on a trip that comes round.
   *
   * @param test {@code AT_MOST} or {@code AT_LEAST}
   */
  Term limit(Operator test) {
    Binary update = update();
    if (next == null || update == null) {
      return Range.ANY_LONG;
    }
    // A test after the update, as in do-while, says nothing of the first trip.
    Term afterUpdate = Term.of(Operator.EITHER, true, start, tightest(test, next, Range.ANY_LONG));
    return tightest(test, update.left(), afterUpdate);
  }

  private Term tightest(Operator test, Term tested, Term known) {
    if (tested.beforeTest() == null || !(tested instanceof Binary latest)) {
      return known;
    }
    Term earlier = tightest(test, latest.left(), known);
    // How far it reaches by its own strides follows from its limit, and cannot be part of that.
    boolean own = latest.right() instanceof Reach reach && reach.leader().equals(this);
    return latest.operator() == test && !own
        ? new Binary(test, true, earlier, latest.right(), 1)
        : earlier;
  }

  private @Nullable Binary update() {
    return next != null
            && next.untested() instanceof Binary update
            && (update.operator() == Operator.ADD || update.operator() == Operator.SUBTRACT)
            && update.isLong() == isLong
            && update.left().untested().equals(this)
        ? update
        : null;
  }
}
