package dev.hunch.shapes;

import static java.lang.foreign.ValueLayout.JAVA_BOOLEAN;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_CHAR;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.ByteArray;
import dev.hunch.DoubleArray;
import dev.hunch.FloatArray;
import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.Tx;
import dev.hunch.TxSegment;
import dev.hunch.internal.run.views.EverySetup;
import dev.hunch.internal.run.views.Setup;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;

/** Each accessor that the specialiser writes out gives the bits of the plain statement. */
class AccessorsTest {
  private static final int ITERATIONS = 64;

  /** Each iteration has this many bytes to itself. */
  private static final int ROW = 64;

  private static final ValueLayout.OfShort SWAPPED_SHORT =
      JAVA_SHORT.withOrder(ByteOrder.BIG_ENDIAN);
  private static final ValueLayout.OfDouble SWAPPED_DOUBLE =
      JAVA_DOUBLE.withOrder(ByteOrder.BIG_ENDIAN);

  @EverySetup
  void doubles(Setup setup) throws Exception {
    double[] plain = new double[ITERATIONS * 8];
    for (int k = 0; k < plain.length; k++) {
      plain[k] = k % 5 == 0 ? -0.0 : Math.sin(k);
    }
    DoubleArray a = DoubleArray.wrap(plain.clone());
    for (int at = 0; at < plain.length; at += 8) {
      double v = plain[at] - plain[at + 1];
      plain[at] = v;
      plain[at + 1] += v;
      plain[at + 2] *= v;
      plain[at + 3] = Math.min(plain[at + 3], v);
      plain[at + 4] = Math.max(plain[at + 4], v);
      plain[at + 5] += v;
    }
    run(
        setup,
        (tx, i) -> {
          int at = 8 * i;
          double v = a.get(tx, at) - a.get(tx, at + 1);
          a.set(tx, at, v);
          a.add(tx, at + 1, v);
          a.multiply(tx, at + 2, v);
          a.min(tx, at + 3, v);
          a.max(tx, at + 4, v);
          a.addRelaxed(tx, at + 5, v);
        });
    assertThat(a.toArray()).isEqualTo(plain);
  }

  @EverySetup
  void floats(Setup setup) throws Exception {
    float[] plain = new float[ITERATIONS * 8];
    for (int k = 0; k < plain.length; k++) {
      plain[k] = k % 5 == 0 ? -0f : (float) Math.sin(k);
    }
    FloatArray a = FloatArray.wrap(plain.clone());
    for (int at = 0; at < plain.length; at += 8) {
      float v = plain[at] - plain[at + 1];
      plain[at] = v;
      plain[at + 1] += v;
      plain[at + 2] *= v;
      plain[at + 3] = Math.min(plain[at + 3], v);
      plain[at + 4] = Math.max(plain[at + 4], v);
      plain[at + 5] += v;
      plain[at + 6] = (float) (plain[at + 6] + v / 3.0);
    }
    run(
        setup,
        (tx, i) -> {
          int at = 8 * i;
          float v = a.get(tx, at) - a.get(tx, at + 1);
          a.set(tx, at, v);
          a.add(tx, at + 1, v);
          a.multiply(tx, at + 2, v);
          a.min(tx, at + 3, v);
          a.max(tx, at + 4, v);
          a.addRelaxed(tx, at + 5, v);
          a.add(tx, at + 6, v / 3.0);
        });
    assertThat(a.toArray()).isEqualTo(plain);
  }

  @EverySetup
  void longs(Setup setup) throws Exception {
    long[] plain = new long[ITERATIONS * 8];
    for (int k = 0; k < plain.length; k++) {
      plain[k] = k * 0x9e37_79b9_7f4a_7c15L * k;
    }
    LongArray a = LongArray.wrap(plain.clone());
    for (int at = 0; at < plain.length; at += 8) {
      long v = plain[at] - plain[at + 1];
      plain[at] = v;
      plain[at + 1] += v;
      plain[at + 2] *= v;
      plain[at + 3] = Math.min(plain[at + 3], v);
      plain[at + 4] = Math.max(plain[at + 4], v);
    }
    run(
        setup,
        (tx, i) -> {
          int at = 8 * i;
          long v = a.get(tx, at) - a.get(tx, at + 1);
          a.set(tx, at, v);
          a.add(tx, at + 1, v);
          a.multiply(tx, at + 2, v);
          a.min(tx, at + 3, v);
          a.max(tx, at + 4, v);
        });
    assertThat(a.toArray()).isEqualTo(plain);
  }

  @EverySetup
  void ints(Setup setup) throws Exception {
    int[] plain = new int[ITERATIONS * 8];
    for (int k = 0; k < plain.length; k++) {
      plain[k] = k * 0x9e37_79b9 * k;
    }
    IntArray a = IntArray.wrap(plain.clone());
    for (int at = 0; at < plain.length; at += 8) {
      int v = plain[at] - plain[at + 1];
      plain[at] = v;
      plain[at + 1] += v;
      plain[at + 2] *= v;
      plain[at + 3] = Math.min(plain[at + 3], v);
      plain[at + 4] = Math.max(plain[at + 4], v);
    }
    run(
        setup,
        (tx, i) -> {
          int at = 8 * i;
          int v = a.get(tx, at) - a.get(tx, at + 1);
          a.set(tx, at, v);
          a.add(tx, at + 1, v);
          a.multiply(tx, at + 2, v);
          a.min(tx, at + 3, v);
          a.max(tx, at + 4, v);
        });
    assertThat(a.toArray()).isEqualTo(plain);
  }

  @EverySetup
  void bytesKeepTheirSign(Setup setup) throws Exception {
    compare(
        setup,
        (m, at) -> m.set(JAVA_BYTE, at + 1, (byte) (m.get(JAVA_BYTE, at) >> 3)),
        m -> {
          ByteArray a = ByteArray.wrap(m);
          return (tx, i) -> halve(a, tx, i * ROW);
        });
  }

  /** Small enough that its accesses go into methods of their own. */
  private static void halve(ByteArray a, Tx tx, int at) {
    a.set(tx, at + 1, (byte) (a.get(tx, at) >> 3));
  }

  @EverySetup
  void segmentsInEveryLayout(Setup setup) throws Exception {
    compare(
        setup,
        (m, at) -> {
          m.set(JAVA_BYTE, at + 1, (byte) (m.get(JAVA_BYTE, at + 2) >> 1));
          m.set(JAVA_BOOLEAN, at, !m.get(JAVA_BOOLEAN, at + 1));
          m.set(JAVA_CHAR, at + 2, (char) (m.get(JAVA_CHAR, at + 4) >> 1));
          m.set(SWAPPED_SHORT, at + 4, (short) (m.get(SWAPPED_SHORT, at + 2) >> 1));
          m.set(JAVA_INT_UNALIGNED, at + 6, m.get(JAVA_INT_UNALIGNED, at + 5) >> 1);
          m.set(JAVA_LONG, at + 16, m.get(JAVA_LONG, at + 8) >> 1);
          m.set(JAVA_FLOAT, at + 24, m.get(JAVA_FLOAT, at + 16) < 0 ? -0f : 1.5f);
          m.set(SWAPPED_DOUBLE, at + 32, m.get(SWAPPED_DOUBLE, at + 40) < 0 ? -0.0 : 2.5);
        },
        m -> {
          TxSegment s = TxSegment.wrap(m);
          return (tx, i) -> {
            int at = i * ROW;
            s.set(tx, JAVA_BYTE, at + 1, (byte) (s.get(tx, JAVA_BYTE, at + 2) >> 1));
            s.set(tx, JAVA_BOOLEAN, at, !s.get(tx, JAVA_BOOLEAN, at + 1));
            s.set(tx, JAVA_CHAR, at + 2, (char) (s.get(tx, JAVA_CHAR, at + 4) >> 1));
            s.set(tx, SWAPPED_SHORT, at + 4, (short) (s.get(tx, SWAPPED_SHORT, at + 2) >> 1));
            s.set(tx, JAVA_INT_UNALIGNED, at + 6, s.get(tx, JAVA_INT_UNALIGNED, at + 5) >> 1);
            s.set(tx, JAVA_LONG, at + 16, s.get(tx, JAVA_LONG, at + 8) >> 1);
            s.set(tx, JAVA_FLOAT, at + 24, s.get(tx, JAVA_FLOAT, at + 16) < 0 ? -0f : 1.5f);
            s.set(tx, SWAPPED_DOUBLE, at + 32, s.get(tx, SWAPPED_DOUBLE, at + 40) < 0 ? -0.0 : 2.5);
          };
        });
  }

  @EverySetup
  void bulkAccessorsAndThoseWithoutATx(Setup setup) throws Exception {
    compare(
        setup,
        (m, at) -> {
          m.asSlice(at, 8).fill((byte) 7);
          MemorySegment.copy(m, at + 4, m, at + 16, 8);
          m.set(JAVA_BYTE, at + 32, m.get(JAVA_BYTE, at + 16));
        },
        m -> {
          ByteArray a = ByteArray.wrap(m);
          return (tx, i) -> {
            int at = i * ROW;
            byte[] local = new byte[8];
            a.fill(tx, at, at + 8, (byte) 7);
            a.copyTo(tx, at + 4, local, 0, 8);
            a.copyFrom(tx, at + 16, local, 0, 8);
            a.set(at + 32, a.get(at + 16));
          };
        });
  }

  private static void compare(
      Setup setup, ObjIntConsumer<MemorySegment> plain, Function<MemorySegment, IntBody<?>> body)
      throws Exception {
    long[] expected = new Random(1).longs(ITERATIONS * ROW / Long.BYTES).toArray();
    Arrays.fill(expected, 0, ROW, 0);
    long[] actual = expected.clone();
    for (int i = 0; i < ITERATIONS; i++) {
      plain.accept(MemorySegment.ofArray(expected), i * ROW);
    }
    run(setup, body.apply(MemorySegment.ofArray(actual)));
    assertThat(actual).isEqualTo(expected);
  }

  private static void run(Setup setup, IntBody<?> body) throws Exception {
    try (Hunch hunch = setup.hunch(2, 8)) {
      Report report = hunch.forRange(0, ITERATIONS, body);
      assertThat(report.reason().contains("not specialised"))
          .as("%s", report)
          .isEqualTo(!setup.specialised());
      assertThat(report.speculativeIterations()).isPositive();
    }
  }
}
