package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.BINS;

import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;

/** A captured lambda that is not serializable is found by its interface and its captures. */
class CapturedLambdasTest extends RewrittenFixture {
  private interface OnlyOne {
    void at(int i);
  }

  private interface Pure {
    double of(double value);
  }

  private interface Writing {
    void at(int i);
  }

  private interface ByReference {
    void add(Node node, double value);
  }

  private interface Outer {
    void at(int i);
  }

  private interface Inner {
    void add(int bin, double value);
  }

  private static void addTo(Node node, double value) {
    node.value += value;
  }

  @Test
  void theOnlyMatchMayWrite() {
    assertRunsAheadUnsquashed(
        d -> {
          OnlyOne add = i -> d.sums[d.bin[i]] += d.x[i];
          return i -> add.at(i);
        });
  }

  @Test
  void severalMatchesThatOnlyCompute() {
    assertRunsAhead(
        d -> {
          Pure[] functions = {value -> value * value, value -> value / 3};
          return i -> d.total += functions[i & 1].of(d.x[i]);
        });
  }

  @Test
  void severalMatchesThatWriteAreNotMistakenForEachOther() {
    assertSameResult(
        d -> {
          Writing[] steps = {i -> d.total += d.x[i], i -> d.total -= d.y[i], i -> d.x[i / 2] = i};
          return i -> steps[i % 3].at(i);
        });
  }

  @Test
  void aMethodReference() {
    assertRunsAheadUnsquashed(
        d -> {
          ByReference adder = CapturedLambdasTest::addTo;
          return i -> adder.add(d.nodes[d.bin[i]], d.x[i]);
        });
  }

  @Test
  void aLambdaThatHasCapturedAnother() {
    assertRunsAhead(
        d -> {
          double[] sums = d.sums;
          Inner inner = (bin, value) -> sums[bin] += value;
          Outer outer = i -> inner.add(d.bin[i], d.x[i]);
          return i -> outer.at(i);
        });
  }

  @Test
  void aBodyThatIsABoundMethodReference() {
    final class Histogram {
      private final int[] counts = new int[BINS];

      void count(int i) {
        counts[i * i % BINS]++;
      }
    }
    assertRunsAheadUnsquashed(_ -> new Histogram()::count);
  }

  @Test
  void lambdasThatTheJdkComposes() {
    assertSameResult(
        d -> {
          IntConsumer first = i -> d.count = d.count * 31 + i;
          IntConsumer second = i -> d.y[i] = (double) d.count;
          return i -> first.andThen(second).accept(i);
        });
  }
}
