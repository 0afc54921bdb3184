package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.BINS;
import static dev.hunch.rewritten.Data.N;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.DoubleArray;
import dev.hunch.IntBody;
import dev.hunch.IntCondition;
import dev.hunch.Report;
import dev.hunch.testing.Hunches;
import dev.hunch.testing.Shortcuts;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** Reductions that a chunk combines in private, and ones that it must not regroup. */
class CombinedSumsTest extends RewrittenFixture {
  private static final long ODD = 0x9E37_79B9_7F4A_7C15L;

  @Test
  void everyOperatorOnIntsWithOverflow() {
    assertCombines(
        8,
        d -> {
          int[][] c = new int[8][BINS];
          Arrays.setAll(c, row -> Arrays.stream(d.place, row, row + BINS).map(v -> ~v).toArray());
          int[] sum = c[0];
          int[] rest = c[1];
          int[] product = c[2];
          int[] all = c[3];
          int[] any = c[4];
          int[] parity = c[5];
          int[] least = c[6];
          int[] most = c[7];
          return i -> {
            int k = d.bin[i];
            int v = (int) ((ODD * i) >> 20);
            sum[k] += v;
            rest[k] -= v;
            product[k] *= v | 1;
            all[k] &= ~(1 << (i / 40));
            any[k] |= 1 << (i / 200);
            parity[k] ^= v;
            least[k] = Math.min(least[k], v);
            most[k] = Math.max(v, most[k]);
          };
        });
  }

  @Test
  void everyOperatorOnLongFieldsWithOverflow() {
    assertCombines(
        8,
        d -> {
          Longs c = new Longs();
          return i -> {
            long v = ODD * i;
            c.sum += v;
            c.rest -= v;
            c.product *= v | 1;
            c.all &= ~(1L << (i / 20));
            c.any |= 1L << (i / 20);
            c.parity ^= v;
            c.least = Math.min(c.least, (v >>> 1) | (1L << 40));
            c.most = Math.max(c.most, v | Long.MIN_VALUE);
          };
        });
  }

  private static final class Longs {
    long sum = Long.MAX_VALUE;
    long rest = Long.MIN_VALUE;
    long product = 3;
    long all = -1;
    long any;
    long parity = 5;
    long least = Long.MAX_VALUE;
    long most = Long.MIN_VALUE;
  }

  @Test
  void aStaticAndASegment() {
    assertCombines(
        3,
        d ->
            i -> {
              Statics.count += i;
              Statics.total = Math.max(Statics.total, d.x[i]);
              long k = d.bin[i];
              d.segment.setAtIndex(JAVA_LONG, k, d.segment.getAtIndex(JAVA_LONG, k) + ODD * i);
            });
  }

  @Test
  void aSliceWhoseCellsStartAtAnOffset() {
    assertCombines(
        1,
        d -> {
          MemorySegment slice = d.segment.asSlice(3, 8 * BINS + 5);
          return i -> {
            long at = 5 + 8L * d.bin[i];
            slice.set(JAVA_LONG, at, slice.get(JAVA_LONG, at) + ODD * i);
          };
        });
  }

  @Test
  void addAndSubtractMayShareACell() {
    assertCombines(
        2,
        d ->
            i -> {
              d.count += ODD * i;
              d.count -= d.place[i];
            });
  }

  @Test
  void extremesOfZerosInfinitiesAndNaN() {
    double[] special = {0.0, -0.0, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NaN};
    assertCombines(
        4,
        d -> {
          // Each cell starts with one special value, and meets another in a chunk that runs ahead.
          double[] least = new double[25];
          Arrays.setAll(least, k -> special[k / 5]);
          double[] most = least.clone();
          float[] leastFloat = new float[25];
          for (int k = 0; k < 25; k++) {
            leastFloat[k] = (float) least[k];
          }
          float[] mostFloat = leastFloat.clone();
          return i -> {
            if (i >= Hunches.CHUNK && i < 5 * Hunches.CHUNK) {
              int k = i % 25;
              double v = special[k % 5];
              least[k] = Math.min(least[k], v);
              most[k] = Math.max(most[k], v);
              leastFloat[k] = Math.min(leastFloat[k], (float) v);
              mostFloat[k] = Math.max(mostFloat[k], (float) v);
            }
          };
        });
  }

  @Test
  void relaxedSumsKeepTheSignOfZero() {
    double[] cells = {-0.0, -0.0, 0.0, -0.0, 5};
    DoubleArray sums = DoubleArray.wrap(cells);
    IntBody<RuntimeException> body =
        (tx, i) -> {
          int k = i % 3;
          sums.addRelaxed(tx, k + k / 2 * 2, k == 0 ? -0.0 : k == 1 ? 0.0 : i);
        };

    assertRanAhead(hunch.forRange(0, 999, body));

    assertThat(Arrays.toString(cells)).isEqualTo("[-0.0, 0.0, 0.0, -0.0, 166505.0]");
    assertThat(Shortcuts.combinedSites(hunch, body, 0, 999)).isEqualTo(1);
  }

  @Test
  void anExactSumOfAHunchArrayKeepsItsOrder() {
    double[] terms = Data.doubles(N, 9);
    DoubleArray sum = DoubleArray.wrap(new double[1]);
    IntBody<RuntimeException> body = (tx, i) -> sum.add(tx, 0, terms[i]);

    assertRanAhead(hunch.forRange(0, N, body));

    assertThat(sum.get(0)).isEqualTo(Arrays.stream(terms).reduce(0, Double::sum));
    assertThat(Shortcuts.combinedSites(hunch, body, 0, N)).isZero();
  }

  @Test
  void floatingPointArithmeticKeepsItsOrder() {
    assertCombines(
        0,
        d -> {
          Primitives p = new Primitives(BINS);
          return i -> {
            d.total += d.x[i];
            d.sums[d.bin[i]] -= d.x[i];
            p.aFloat += (float) d.x[i];
            p.aDouble *= 1 + d.x[i] / 1e5;
          };
        });
  }

  @Test
  void mixedOperatorsOnOneCellKeepTheirOrder() {
    assertCombines(
        0,
        d -> {
          int[] cells = new int[BINS];
          return i -> {
            d.count += i;
            d.count ^= ODD * i;
            cells[d.bin[i]] *= 3;
            cells[i & 7] += i;
            d.total = Math.max(d.total, d.x[i]);
            d.total = Math.min(d.total, d.y[i] + 1000);
          };
        });
  }

  @Test
  void aStoreAmongTheSumsKeepsItsPlace() {
    assertCombines(
        0,
        d -> {
          long[] cells = new long[BINS];
          return i -> {
            cells[d.bin[i]] += i;
            cells[i % 7] = -i;
          };
        });
  }

  @Test
  @SuppressWarnings({"NarrowingCompoundAssignment", "lossy-conversions"}) // That is the point.
  void conversionsAndASubtrahendCellKeepTheirOrder() {
    assertCombines(
        0,
        d -> {
          Primitives p = new Primitives(BINS);
          return i -> {
            int k = d.bin[i];
            p.ints[k] += d.x[i];
            p.aLong += (float) d.x[i];
            p.bytes[k] = (byte) Math.max(p.bytes[k], i);
            p.aShort = (short) Math.min(p.aShort, -100 * i);
            p.anInt = (int) Math.max(p.anInt, ODD * i);
            p.floats[k] = (float) Math.max(p.floats[k], d.x[i]);
            p.longs[k] = i - p.longs[k];
          };
        });
  }

  @Test
  void sumsOfTwoWidthsOverTheSameBytesKeepTheirOrder() {
    assertCombines(
        0,
        d ->
            i -> {
              long k = d.bin[i];
              d.segment.setAtIndex(JAVA_LONG, k, d.segment.getAtIndex(JAVA_LONG, k) + ODD * i);
              d.segment.setAtIndex(JAVA_INT, k, d.segment.getAtIndex(JAVA_INT, k) + (i << 22));
            });
  }

  @Test
  void cellsThatOverlapByAFewBytes() {
    for (int calls = 0; calls < 2; calls++) {
      assertSameResult(
          d ->
              i -> {
                long at = i % 50 == 35 ? 3 : 8L * d.bin[i];
                long sum = d.segment.get(JAVA_LONG_UNALIGNED, at) + ODD * i;
                d.segment.set(JAVA_LONG_UNALIGNED, at, sum);
              });
    }
  }

  @Test
  void anAliasWithAStoreOrAnotherOperatorAppearsLater() {
    for (int alias = 0; alias < 3; alias++) {
      int which = alias;
      assertCombines(
          new int[] {2, 1, 0}[which],
          d -> {
            long[] sums = new long[BINS];
            long[] stored = which == 1 ? sums : new long[BINS];
            long[] flipped = which == 2 ? sums : new long[BINS];
            return i -> {
              sums[d.bin[i]] += ODD * i;
              flipped[i & 7] ^= i;
              if (i % 30 == 5) {
                stored[i % 7] = i;
              }
            };
          });
    }
  }

  @Test
  void twoObjectsBecomeOne() {
    for (boolean areOne : new boolean[] {false, true}) {
      assertCombines(
          areOne ? 0 : 2,
          d -> {
            Node one = d.nodes[0];
            Node other = d.nodes[areOne ? 0 : 1];
            return i -> {
              one.hits += i;
              other.hits *= 3;
            };
          });
    }
  }

  @Test
  void anArrayOutgrowsItsPartialResults() {
    for (int length : new int[] {BINS, 4096, 1 << 16, 2 * BINS}) {
      assertRunsAhead(
          d -> {
            int[] counts = new int[length];
            return i -> counts[length - 1 - d.bin[i]] += i;
          });
    }
  }

  @Test
  void aThrowBetweenTwoSums() {
    assertThrowsAtEachFault(
        ArrayIndexOutOfBoundsException.class,
        d -> {
          int[] counts = new int[BINS];
          return i -> {
            d.count += i;
            // Both indices fall within the margins of the partial results.
            counts[i != d.fault ? d.bin[i] : i % 2 == 0 ? -1 : BINS]++;
            Statics.count++;
          };
        });
  }

  @Test
  void aStopAndABarrierInTheMiddleOfAChunk() {
    Outcome outcome =
        this.<IntCondition<?>>compare(
            d ->
                i -> {
                  d.count += ODD * i;
                  if (i == AHEAD) {
                    synchronized (d) {
                      d.total = d.count;
                    }
                  }
                  return i != 2 * AHEAD;
                },
            (_, body) -> {
              for (int i = 0; body.run(i); i++) {}
            },
            (_, body) -> hunch.forEachWhile(0, N, body));

    assertRanAhead(reportOf(outcome));
    assertThat(outcome.report().iterations()).isEqualTo(2 * AHEAD + 1);
  }

  @Test
  void combinedSumsTakeNoRoomInTheLog() {
    int terms = 2000;
    long oneChunk = 16L * Hunches.CHUNK * terms;

    Report combined =
        assertRunsAhead(
            d ->
                i -> {
                  for (int k = 0; k < terms; k++) {
                    d.count += d.place[(i + k) % N];
                  }
                });
    Report logged =
        assertRunsAhead(
            d ->
                i -> {
                  for (int k = 0; k < terms; k++) {
                    d.sums[d.bin[k % N]] += d.x[i];
                  }
                });

    assertThat(combined.bufferBytes()).isLessThan(oneChunk / 4);
    assertThat(logged.bufferBytes()).isGreaterThan(oneChunk);
  }

  private void assertCombines(int sites, Shape shape) {
    assertRunsAhead(shape);
    assertRunsAhead(shape);
    assertThat(Shortcuts.combinedSites(hunch, shape.apply(new Data()), 0, N)).isEqualTo(sites);
  }
}
