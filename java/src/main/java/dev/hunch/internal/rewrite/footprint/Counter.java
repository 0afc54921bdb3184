package dev.hunch.internal.rewrite.footprint;

import dev.hunch.internal.rewrite.footprint.Term.Operator;
import dev.hunch.internal.rewrite.footprint.Term.Range;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The value of a local at the start of each trip of an inner loop that changes it. The analysis
 * fills in the fields, which do not change once the footprint has been published.
 */
public final class Counter implements Term {
  public final boolean isLong;

  /** All the counters of the same loop. */
  public final List<Counter> siblings;

  /** Its value on entry to the loop. */
  public Term start = Range.ANY_LONG;

  /** Its value at the end of a trip, in terms of itself; null if the loop never repeats. */
  public @Nullable Term next;

  public Counter(boolean isLong, List<Counter> siblings) {
    this.isLong = isLong;
    this.siblings = siblings;
  }

  /** What each trip adds to the counter; any value if the update is not an addition. */
  Term step() {
    Binary update = update();
    if (update == null) {
      return Range.ANY_LONG;
    }
    return update.operator() == Operator.ADD ? update.right() : Range.ZERO.minus(update.right());
  }

  /**
   * The counter's upper or lower limit on a trip that is followed by another.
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
    // The counter's own Reach is derived from this limit, so it cannot be part of the limit.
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
