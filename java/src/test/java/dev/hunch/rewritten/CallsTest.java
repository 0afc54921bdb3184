package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.N;
import static dev.hunch.rewritten.Data.isRare;

import dev.hunch.IntAction;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;

/** Calls of the user's code run ahead, whatever it writes and however it is reached. */
class CallsTest extends RewrittenFixture {
  private interface Step {
    void at(Data d, int i);

    default void twice(Data d, int i) {
      at(d, i);
      d.count++;
      at(d, i);
    }
  }

  private static class Adding implements Step {
    @Override
    public void at(Data d, int i) {
      d.total += d.x[i];
    }
  }

  private static final class Binning extends Adding {
    @Override
    public void at(Data d, int i) {
      super.at(d, i);
      d.sums[d.bin[i]] += d.x[i];
    }
  }

  /** Writes what the others only read. */
  private static final class Scaling implements Step {
    @Override
    public void at(Data d, int i) {
      d.x[Math.min(i + 20, N - 1)] *= 3;
    }
  }

  private static final class Stamp {
    Stamp(Data d, int i) {
      d.y[i] = (double) d.count;
      d.total += d.x[i];
    }
  }

  private static Step[] steps(Step usual, Step rare) {
    Step[] steps = new Step[N];
    Arrays.setAll(steps, i -> isRare(i) ? rare : usual);
    return steps;
  }

  private static double square(double value) {
    return value * value;
  }

  private static void spread(Data d, int from, int to, double value) {
    if (to - from == 1) {
      d.sums[from] += value;
    } else {
      spread(d, from, (from + to) / 2, value / 3);
      spread(d, (from + to) / 2, to, value * 2 / 3);
    }
  }

  /** The first call may meet a barrier for each class that it has not seen. */
  private void assertComesToRunAhead(Shape shape) {
    assertSameResult(shape);
    assertRunsAhead(shape);
  }

  @Test
  void aHelperThatOnlyComputes() {
    assertRunsAheadUnsquashed(d -> i -> d.total += square(d.x[i]));
  }

  @Test
  void aRecursiveHelperThatSums() {
    assertRunsAheadUnsquashed(d -> i -> spread(d, 0, 1 + d.bin[i], d.x[i]));
  }

  @Test
  void receiversOfSeveralClassesAndASuperCall() {
    assertComesToRunAhead(
        d -> {
          Step[] steps = {new Adding(), new Binning()};
          return i -> steps[d.bin[i] & 1].at(d, i);
        });
  }

  @Test
  void aDefaultMethodThatWrites() {
    assertComesToRunAhead(
        d -> {
          Step step = new Binning();
          return i -> step.twice(d, i);
        });
  }

  @Test
  void aNewClassWritesWhatWasOnlyRead() {
    BiFunction<Data, Step[], IntAction<?>> body = (d, steps) -> i -> steps[i].at(d, i);

    assertComesToRunAhead(d -> body.apply(d, steps(new Adding(), new Adding())));
    assertComesToRunAhead(d -> body.apply(d, steps(new Adding(), new Scaling())));
  }

  @Test
  void aReceiverThatTheLoopReplaces() {
    assertComesToRunAhead(
        d -> {
          Step[] current = {new Adding()};
          return i -> {
            current[0].at(d, i);
            if (isRare(i)) {
              current[0] = i % 2 == 0 ? new Scaling() : new Binning();
            }
          };
        });
  }

  @Test
  void aNullReceiver() {
    assertThrowsAtEachFault(
        NullPointerException.class,
        d -> {
          Step[] steps = {new Adding(), null};
          return i -> steps[i == d.fault ? 1 : 0].at(d, i);
        });
  }

  @Test
  void aConstructorThatWritesSharedState() {
    assertSameResult(
        d ->
            i -> {
              d.count += i;
              d.objects[i] = new Stamp(d, i);
            });
  }

  @Test
  void aConstructorThatReadsWhatTheIterationWrote() {
    final class Sample {
      final double value;

      Sample(double[] cells, int at) {
        value = cells[at];
      }
    }
    assertSameResult(
        d ->
            i -> {
              d.y[d.place[i]] = d.x[i];
              d.total += new Sample(d.y, d.source[i]).value;
            });
  }

  @Test
  void aLambdaMadeInTheBodyThatWrites() {
    assertRunsAhead(
        d ->
            i -> {
              IntConsumer add = k -> d.sums[k] += d.x[i];
              add.accept(d.bin[i]);
              add.accept(0);
            });
  }

  @Test
  void anAnonymousClassMadeInTheBodyThatWrites() {
    assertComesToRunAhead(
        d ->
            i -> {
              Runnable add =
                  new Runnable() {
                    @Override
                    public void run() {
                      d.sums[d.bin[i]] += d.x[i];
                    }
                  };
              add.run();
            });
  }
}
