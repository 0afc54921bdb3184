package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.BINS;
import static dev.hunch.rewritten.Data.N;
import static dev.hunch.rewritten.Data.WIDTH;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An update whose value is not otherwise used is exact, and is no conflict. */
class OrderedReductionsTest extends RewrittenFixture {
  @Test
  void sumsInArraysOfEveryType() {
    assertRunsAheadUnsquashed(
        d -> {
          Primitives p = new Primitives(BINS);
          return i -> {
            int k = d.bin[i];
            p.bytes[k] += (byte) i;
            p.shorts[k] += (short) (i * 99);
            p.chars[k] += (char) (i * 99);
            p.ints[k] += i * 9_999_999;
            p.longs[k] += (long) i << 55;
            p.floats[k] += (float) d.x[i];
            p.doubles[k] += d.x[i];
          };
        });
  }

  @Test
  void differencesInFieldsOfEveryType() {
    assertRunsAheadUnsquashed(
        d -> {
          Primitives p = new Primitives(0);
          return i -> {
            p.aByte -= (byte) i;
            p.aShort -= (short) (i * 99);
            p.aChar -= (char) (i * 99);
            p.anInt -= i * 9_999_999;
            p.aLong -= (long) i << 55;
            p.aFloat -= (float) d.x[i];
            p.aDouble -= d.x[i];
          };
        });
  }

  @Test
  void incrementsAndDecrementsOfEveryType() {
    assertRunsAheadUnsquashed(
        d -> {
          Primitives p = new Primitives(BINS);
          p.aFloat = (1 << 24) - 500;
          return i -> {
            p.bytes[d.bin[i] & 1]++;
            --p.chars[d.bin[i]];
            p.ints[d.bin[i]]++;
            p.doubles[d.bin[i]]--;
            p.aShort--;
            ++p.aLong;
            p.aFloat++;
          };
        });
  }

  @Test
  @SuppressWarnings({"lossy-conversions", "NarrowingCompoundAssignment"}) // They are the subject.
  void sumsInArraysThatNarrowAtEachStep() {
    assertRunsAheadUnsquashed(
        d -> {
          Primitives p = new Primitives(BINS);
          return i -> {
            int k = d.bin[i];
            p.floats[k] += d.x[i];
            p.ints[k] += d.x[i] * 1e6;
            p.longs[k] += (float) d.x[i] * 1e6f;
            p.shorts[k] += d.x[i] * 99;
            p.chars[k] -= (long) i << 9;
            p.bytes[k] += i * 31;
          };
        });
  }

  @Test
  @SuppressWarnings({"lossy-conversions", "NarrowingCompoundAssignment"}) // They are the subject.
  void sumsInFieldsThatNarrowAtEachStep() {
    assertRunsAheadUnsquashed(
        d -> {
          Primitives p = new Primitives(0);
          return i -> {
            p.aFloat -= d.x[i];
            p.anInt += (long) i << 29;
            p.aLong += d.x[i] * 1e16;
            p.aChar += (float) d.x[i];
            p.aByte -= d.x[i];
          };
        });
  }

  @Test
  void sumsOfTermsThatAreWidened() {
    assertRunsAheadUnsquashed(
        d -> {
          Primitives p = new Primitives(0);
          return i -> {
            p.aDouble += (float) d.x[i];
            p.aFloat += i * 99_999;
            p.aLong += Integer.reverse(i);
            p.anInt += (char) -i;
          };
        });
  }

  @Test
  void maximaAndMinima() {
    assertRunsAheadUnsquashed(
        d -> {
          Primitives p = new Primitives(BINS);
          return i -> {
            int k = d.bin[i];
            p.anInt = Math.max(p.anInt, d.place[i] + i);
            p.aLong = Math.min(p.aLong, (long) d.x[i]);
            p.aDouble = Math.max(p.aDouble, d.x[i]);
            p.floats[k] = Math.min(p.floats[k], (float) d.x[i]);
            p.longs[k] = Math.max(p.longs[k], i);
          };
        });
  }

  @Test
  void maximaAndMinimaOfZerosAndNaN() {
    assertRunsAheadUnsquashed(
        d -> {
          double[] extremes = {-0.0, 0.0, 1, 1};
          return i -> {
            extremes[0] = Math.max(extremes[0], i == AHEAD ? 0.0 : -0.0);
            extremes[1] = Math.min(extremes[1], i == AHEAD ? -0.0 : 0.0);
            extremes[2] = Math.max(extremes[2], i == AHEAD ? Double.NaN : d.x[i]);
          };
        });
  }

  @Test
  void statics() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              Statics.count++;
              Statics.total += d.x[i];
              Statics.cells[d.bin[i]] -= d.x[i];
              Statics.latest.value = Math.max(Statics.latest.value, d.x[i]);
            });
  }

  @Test
  void rowsAndObjectsThatAnIndexChooses() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              d.nodes[d.bin[i]].hits++;
              for (int j = 0; j < WIDTH; j++) {
                d.rows[d.bin[i]][j] += d.x[i] * j;
              }
            });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void segments(boolean onHeap) {
    assertRunsAheadUnsquashed(
        d -> {
          MemorySegment s =
              onHeap
                  ? MemorySegment.ofArray(new long[4 * BINS])
                  : Arena.ofAuto().allocate(JAVA_LONG, 4 * BINS);
          return i -> {
            long sum = 32L * d.bin[i];
            long count = sum + 8;
            long mass = sum + 12;
            long index = 4L * d.bin[i] + 2;
            s.set(JAVA_DOUBLE, sum, s.get(JAVA_DOUBLE, sum) + d.x[i]);
            s.set(JAVA_INT, count, s.get(JAVA_INT, count) + 1);
            s.set(JAVA_FLOAT, mass, s.get(JAVA_FLOAT, mass) - (float) d.x[i]);
            s.setAtIndex(JAVA_LONG, index, s.getAtIndex(JAVA_LONG, index) + i);
          };
        });
  }

  @Test
  void bothEndsOfAPairWhichMayBeOneCell() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              d.sums[d.bin[i]] += d.x[i];
              d.sums[d.bin[N - 1 - i]] -= d.x[i];
            });
  }

  @Test
  void aSumAMaximumAndAStoreOnOneCellKeepTheirOrder() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              int k = d.bin[i];
              d.sums[k] += d.x[i];
              d.sums[k] = Math.max(d.sums[k], d.y[i]);
              if (i % 7 == 0) {
                d.sums[k] = i;
              }
            });
  }

  @Test
  void negativeZeros() {
    assertRunsAheadUnsquashed(
        d -> {
          double[] zeros = {-0.0, -0.0, 0.0};
          float[] narrow = {-0.0f};
          d.total = -0.0;
          return _ -> {
            zeros[0] += -0.0;
            zeros[1] -= 0.0;
            zeros[2] += -0.0;
            narrow[0] += -0.0f;
            d.total += -0.0;
          };
        });
  }

  @Test
  void termsThatCancel() {
    double[] terms = {1e16, 1, -1e16};
    assertRunsAheadUnsquashed(d -> i -> d.total += terms[i % 3]);
  }

  @Test
  void aSumThatOverflowsAndThenBecomesNaN() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              d.sums[0] += i % 4 < 2 ? Double.MAX_VALUE : -Double.MAX_VALUE;
              d.sums[1] += i < AHEAD ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
            });
  }

  @Test
  void aConditionalSumFromAStartThatIsNotZero() {
    assertRunsAheadUnsquashed(
        d -> {
          d.count = 42;
          return i -> {
            if (d.x[i] > 0) {
              d.count += i;
            }
          };
        });
  }

  @Test
  void aDifferenceThatIsSpeltOut() {
    assertRunsAheadUnsquashed(
        d -> {
          double[] q = {5};
          return i -> q[0] = q[0] - d.x[i];
        });
  }

  /** It never ends for a negative number. */
  private static int bitsOf(int number) {
    int bits = 0;
    for (int rest = number; rest != 0; rest >>= 1) {
      bits++;
    }
    return bits;
  }

  @Test
  void aBadIndexThrowsBeforeAnEndlessOperand() {
    assertThrowsAtEachFault(
        ArrayIndexOutOfBoundsException.class,
        d ->
            i -> {
              int k = i == d.fault ? -1 : d.bin[i];
              d.sums[k] += bitsOf(k);
            });
  }

  @Test
  void aNullOwnerThrowsBeforeAnEndlessOperand() {
    assertThrowsAtEachFault(
        NullPointerException.class,
        d ->
            i -> {
              Node node = i == d.fault ? null : d.nodes[d.bin[i]];
              node.value += bitsOf(i == d.fault ? -1 : i);
            });
  }

  @Test
  void anOperandThatIsASwitchWithAGuard() {
    assertRunsAheadUnsquashed(
        d -> {
          Object[] items = {1, 7, "text"};
          return i ->
              d.total +=
                  switch (items[i % items.length]) {
                    case Integer n when n > d.bin[i] -> d.x[i];
                    case Integer n -> n;
                    default -> 0.5;
                  };
        });
  }

  private record Weight(double value) {}

  @Test
  void anOperandWithARecordPattern() {
    assertRunsAheadUnsquashed(
        d -> {
          Object[] items = {new Weight(0.3), "text"};
          return i ->
              d.sums[d.bin[i]] +=
                  items[i % items.length] instanceof Weight(double value) ? value * d.x[i] : 0.5;
        });
  }

  @Test
  void aLoadThatMayBeSkippedIsNoReduction() {
    assertSameResult(
        d ->
            i ->
                d.total =
                    switch (i) {
                          default -> {
                            double old = 0;
                            if (d.bin[i] > 0) {
                              old = d.total;
                            }
                            yield old;
                          }
                        }
                        + 1);
  }
}
