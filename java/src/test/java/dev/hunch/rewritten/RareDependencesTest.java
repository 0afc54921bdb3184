package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.N;
import static dev.hunch.rewritten.Data.isRare;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.hunch.testing.Hunches;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A loop in which a few iterations read what earlier ones wrote runs ahead. */
class RareDependencesTest extends RewrittenFixture {
  private static final int BLOCK = 64;

  private record Unit() {}

  /** The block that an iteration reads: its own, or rarely one shortly before it. */
  private static int blockOf(int i) {
    return isRare(i) ? Data.shortlyBefore(i) : i;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 15, 16, 17, 50, 100})
  void anArrayAtTheIndex(int distance) {
    // This iteration starts a chunk that is sure to run ahead, so it conflicts at any distance.
    int first = 4 * Hunches.CHUNK;
    assertRunsAheadSquashed(
        d ->
            i ->
                d.y[i] = d.y[i == first || isRare(i) ? Math.max(3, i - distance) : i] / 3 + d.x[i]);
  }

  @Test
  void aReadOfWhatALaterIterationOverwrites() {
    assertRunsAheadUnsquashed(d -> i -> d.y[i] = d.y[Math.min(i + 20, N - 1)] + 1);
  }

  @Test
  void aWriteToWhatALaterIterationReads() {
    assertRunsAheadSquashed(d -> i -> d.y[isRare(i) ? i + 20 : i] = d.y[i] / 3 + 1);
  }

  @Test
  void scatteredInAnArray() {
    assertRunsAheadSquashed(d -> i -> d.y[d.place[i]] = d.y[d.source[i]] / 3 + d.x[i]);
  }

  @Test
  void scatteredInRows() {
    assertRunsAheadSquashed(
        d -> i -> d.rows[d.place[i]][i & 3] = d.rows[d.source[i]][d.bin[i] & 3] + 1);
  }

  @Test
  void scatteredInFields() {
    assertRunsAheadSquashed(
        d -> i -> d.nodes[d.place[i]].value = d.nodes[d.source[i]].value / 3 + i);
  }

  @Test
  void scatteredInAStaticArray() {
    assertRunsAheadSquashed(
        d -> i -> Statics.cells[d.place[i]] = Statics.cells[d.source[i]] / 3 + i);
  }

  @Test
  void scatteredInASegment() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              double value = d.segment.getAtIndex(JAVA_DOUBLE, d.source[i]);
              d.segment.setAtIndex(JAVA_DOUBLE, d.place[i], value / 3 + i);
            });
  }

  @Test
  void denseInAnArray() {
    assertRunsAheadSquashed(
        _ -> {
          double[] cells = Data.doubles(N * BLOCK, 8);
          return i -> {
            int from = blockOf(i) * BLOCK;
            for (int j = 0; j < BLOCK; j++) {
              cells[i * BLOCK + j] = cells[from + BLOCK - 1 - j] / 3 + j;
            }
          };
        });
  }

  @Test
  void denseInBlocksOfBytesThatShareTheirWords() {
    assertRunsAheadSquashed(
        _ -> {
          byte[] cells = new byte[N * 61];
          return i -> {
            int from = blockOf(i) * 61;
            for (int j = 0; j < 61; j++) {
              cells[i * 61 + j] = (byte) (cells[from + 60 - j] * 3 + i + j);
            }
          };
        });
  }

  @Test
  void denseInRows() {
    assertRunsAheadSquashed(
        d -> {
          Arrays.setAll(d.rows, i -> Data.doubles(BLOCK, i));
          return i -> {
            double[] from = d.rows[blockOf(i)];
            for (int j = 0; j < BLOCK; j++) {
              d.rows[i][j] = from[BLOCK - 1 - j] / 3 + j;
            }
          };
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void denseInASegment(boolean onHeap) {
    assertRunsAheadSquashed(
        _ -> {
          MemorySegment cells =
              onHeap
                  ? MemorySegment.ofArray(new int[N * BLOCK])
                  : Arena.ofAuto().allocate(JAVA_INT, N * BLOCK);
          return i -> {
            long from = (long) blockOf(i) * BLOCK;
            for (int j = 0; j < BLOCK; j++) {
              int value = cells.getAtIndex(JAVA_INT, from + BLOCK - 1 - j);
              cells.setAtIndex(JAVA_INT, (long) i * BLOCK + j, value * 31 + i + j);
            }
          };
        });
  }

  @Test
  void aFieldThatAllReadAndFewWrite() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              d.y[i] = d.x[i] * d.total;
              if (isRare(i)) {
                d.total = d.y[i];
              }
            });
  }

  @Test
  void staticsThatAllReadAndFewWrite() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              d.y[i] = Statics.total + Statics.latest.id;
              if (isRare(i)) {
                Statics.total = d.y[i] / 3;
                Statics.latest = d.nodes[i];
              }
            });
  }

  @Test
  void aValueThatChangesAndChangesBack() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              if (i >= AHEAD && (i - AHEAD) % 25 == 0) {
                d.count = 1 - d.count;
              }
              d.y[i] = (double) d.count;
            });
  }

  @Test
  void aCellThatHoldsNaN() {
    assertRunsAhead(
        d -> {
          Arrays.fill(d.y, Double.NaN);
          d.total = Double.NaN;
          return i -> {
            d.y[d.place[i]] = d.y[d.source[i]] / 3 + d.total;
            if (isRare(i)) {
              d.total *= 2;
            }
          };
        });
  }

  @Test
  void aZeroThatOnlyChangesItsSign() {
    assertRunsAheadSquashed(
        d -> {
          double[] zero = {0.0};
          d.total = 0.0;
          return i -> {
            d.rows[i][0] = 1 / zero[0];
            d.rows[i][1] = 1 / d.total;
            if (isRare(i)) {
              zero[0] = -zero[0];
              d.total = -d.total;
            }
          };
        });
  }

  @Test
  void aReferenceThatIsReplacedByAnEqualObject() {
    assertRunsAheadSquashed(
        d -> {
          Unit[] current = {new Unit()};
          return i -> {
            d.objects[i] = current[0];
            if (isRare(i)) {
              current[0] = new Unit();
            }
          };
        });
  }

  @Test
  void everyIterationDependsOnTheOneBefore() {
    assertSameResultSquashed(d -> i -> d.count = d.count * 31 + i);
  }
}
