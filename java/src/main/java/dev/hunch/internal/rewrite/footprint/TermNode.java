package dev.hunch.internal.rewrite.footprint;

import dev.hunch.internal.rewrite.footprint.Path.ElementAt;
import dev.hunch.internal.rewrite.footprint.Path.FieldOf;
import dev.hunch.internal.rewrite.footprint.Term.Binary;
import dev.hunch.internal.rewrite.footprint.Term.Input;
import dev.hunch.internal.rewrite.footprint.Term.Operator;
import dev.hunch.internal.rewrite.footprint.Term.Range;
import dev.hunch.internal.rewrite.footprint.Term.Reach;
import java.lang.reflect.Field;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A {@link Term} and its bounds in one round, which are worked out on first use. */
final class TermNode {
  private final Evaluator evaluator;
  private final Term term;
  private final Bounds bounds = new Bounds();
  private TermNode[] operands = {};
  private @Nullable Members source;
  private boolean known;

  /**
   * For a counter that moves steadily towards a limit, the most steps it can take; else infinite.
   */
  private double trips;

  TermNode(Evaluator evaluator, Term term) {
    this.evaluator = evaluator;
    this.term = term;
  }

  /**
   * Finds the operands. The constructor cannot, since a counter's limit may refer to the counter.
   */
  void link() {
    if (term instanceof Binary binary) {
      link(binary.left(), binary.right());
    } else if (term instanceof Counter counter) {
      link(
          counter.start,
          counter.step(),
          counter.limit(Operator.AT_MOST),
          counter.limit(Operator.AT_LEAST));
    } else if (term instanceof Reach(Counter follower, Counter leader, Term limit)) {
      Term trips = Term.of(Operator.DIVIDE, true, limit.minus(leader.start), leader.step());
      link(
          leader,
          leader.step(),
          follower.step(),
          follower.start.plus(follower.step().times(trips)));
    } else if (term instanceof Input(Path path, boolean isLength)) {
      source = evaluator.membersOf(isLength ? path : Objects.requireNonNull(path.parent()));
      if (!isLength && path.step() instanceof ElementAt element) {
        link(element.index());
      }
    }
  }

  private void link(Term... terms) {
    TermNode[] nodes = new TermNode[terms.length];
    for (int i = 0; i < terms.length; i++) {
      nodes[i] = evaluator.nodeOf(terms[i]);
    }
    operands = nodes;
  }

  void clear() {
    known = false;
  }

  Bounds bounds() {
    if (!known) {
      compute();
    }
    return bounds;
  }

  void compute() {
    if (known) {
      return;
    }
    // Set first, so that a term which depends on itself sees unknown bounds.
    known = true;
    trips = Double.POSITIVE_INFINITY;
    bounds.last = evaluator.last();
    bounds.setAny(true);
    for (TermNode operand : operands) {
      var _ = operand.bounds();
    }
    evaluate();
  }

  /** The most trips that this counter lets its loop make. */
  double trips() {
    var _ = bounds();
    return trips;
  }

  private void evaluate() {
    if (term instanceof Binary binary) {
      bounds.set(binary.operator(), binary.isLong(), operands[0].bounds, operands[1].bounds);
    } else if (term instanceof Range range) {
      bounds.set(range.min(), range.max());
    } else if (term instanceof Input input) {
      read(input, Objects.requireNonNull(source));
    } else if (term instanceof Counter counter) {
      count(counter.isLong, operands[0].bounds, operands[1].bounds);
    } else if (term instanceof Reach) {
      if (Double.isFinite(operands[0].trips)
          && operands[1].bounds.min() > 0
          && operands[2].bounds.min() > 0) {
        bounds.set(operands[3].bounds);
      }
    } else if (!evaluator.ignoresIndex()) {
      bounds.set(evaluator.from(), 1, evaluator.from(), 1);
      bounds.residue.set(evaluator.from(), 1, 0);
    }
  }

  private void count(boolean isLong, Bounds start, Bounds step) {
    long highest = operands[2].bounds.max();
    long lowest = operands[3].bounds.min();
    bounds.setAny(isLong);
    if (step.min() > 0 && step.max() > 0 && highest <= bounds.high - step.max()) {
      trips = (double) highest - (double) Math.max(start.min(), lowest) + 1;
      bounds.set(start.low, start.lowSlope, bounds.high, 0);
      bounds.residue.setSteps(start.residue, step.residue);
    } else if (step.max() < 0 && step.min() < 0 && lowest >= bounds.low - step.min()) {
      trips = (double) Math.min(start.max(), highest) - (double) lowest + 1;
      bounds.set(bounds.low, 0, start.high, start.highSlope);
      bounds.residue.setSteps(start.residue, step.residue);
    }
  }

  private void read(Input input, Members holders) {
    // There can be several holders if the value of an invariant index is unknown, as after an
    // overflow.
    if (holders.size() == 0 || (holders.size() > 1 && !input.isLength())) {
      return;
    }
    if (input.isLength()) {
      long min = Long.MAX_VALUE;
      long max = 0;
      for (int member = 0; member < holders.size(); member++) {
        long length = Evaluator.lengthOf(holders.get(member));
        min = Math.min(min, length);
        max = Math.max(max, length);
      }
      bounds.set(min, max);
    } else if (input.path().step() instanceof FieldOf step) {
      readField(step.field(), holders.get(0));
    } else {
      readElement(holders.get(0), operands[0].bounds);
    }
  }

  private void readField(Field field, Object holder) {
    try {
      if (Fields.belongsTo(field, holder)) {
        long value = field.getLong(holder);
        bounds.set(value, value);
      }
    } catch (IllegalAccessException closed) {
      bounds.setAny(field.getType() == long.class);
    } catch (InternalError wrapper) {
      throw Fields.unwrapped(wrapper);
    }
  }

  private void readElement(Object array, Bounds index) {
    long at = index.min();
    if (at == index.max() && at >= 0 && at < Evaluator.lengthOf(array)) {
      if (array instanceof int[] ints) {
        bounds.set(ints[(int) at], ints[(int) at]);
      } else if (array instanceof long[] longs) {
        bounds.set(longs[(int) at], longs[(int) at]);
      }
    }
  }
}
