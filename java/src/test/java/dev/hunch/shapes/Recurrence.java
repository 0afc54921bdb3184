package dev.hunch.shapes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.Tx;
import java.util.function.Function;
import java.util.stream.LongStream;

/** The loop {@code a[i] = mix(a[source(i)], i)}, which each shape of body spells in its own way. */
final class Recurrence {
  static final int LENGTH = 256;
  static final int CHUNK = 16;

  private Recurrence() {}

  /** Every third chunk depends on the one before it. */
  static int source(int i) {
    return i > 0 && i % (3 * CHUNK) == 0 ? i - 1 : i;
  }

  static long mix(long value, int i) {
    return value * 31 + i;
  }

  static void step(LongArray a, Tx tx, int i) {
    a.set(tx, i, mix(a.get(tx, source(i)), i));
  }

  /** The shapes test the copies, so they run ahead even where the analysis would not let them. */
  static Hunch hunch(int threads, String specialize) {
    return Hunch.builder()
        .threads(threads)
        .option("hunch.governor", "off")
        .option("hunch.chunk", Integer.toString(CHUNK))
        .option("hunch.specialize", specialize)
        .option("hunch.side-effects", "trust")
        .build();
  }

  static void assertSpecialised(Function<LongArray, IntBody<?>> shape) throws Exception {
    assertThat(compareAllPaths(shape)).doesNotContain("not specialised");
  }

  static void assertDeclined(String why, Function<LongArray, IntBody<?>> shape) throws Exception {
    assertThat(compareAllPaths(shape)).contains("not specialised: ").contains(why);
  }

  /** Runs the ordinary path, the sequential copy, and the head and speculative copies. */
  private static String compareAllPaths(Function<LongArray, IntBody<?>> shape) throws Exception {
    compare(2, "off", shape);
    compare(1, "auto", shape);
    return compare(2, "auto", shape).reason();
  }

  static Report compare(int threads, String specialize, Function<LongArray, IntBody<?>> shape)
      throws Exception {
    long[] expected = LongStream.rangeClosed(1, LENGTH).toArray();
    long[] actual = expected.clone();
    for (int i = 0; i < LENGTH; i++) {
      expected[i] = mix(expected[source(i)], i);
    }
    try (Hunch hunch = hunch(threads, specialize)) {
      Report report = hunch.forRange(0, LENGTH, shape.apply(LongArray.wrap(actual)));
      assertThat(actual).as("%d threads, specialize=%s", threads, specialize).isEqualTo(expected);
      if (threads > 1) {
        assertThat(report.speculativeIterations()).as("%s", report).isPositive();
      }
      return report;
    }
  }
}
