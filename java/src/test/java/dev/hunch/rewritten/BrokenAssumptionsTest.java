package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.N;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.TxHeap;
import dev.hunch.TxSegment;
import dev.hunch.testing.Hunches;
import java.lang.foreign.Arena;
import org.junit.jupiter.api.Test;

/**
 * Rare iterations that break what a copy has assumed. In owned ranges, a sample is the first two
 * iterations of a block of eight, and the three partitions begin at 0, 336 and 664.
 */
final class BrokenAssumptionsTest extends RewrittenFixture {
  private static final int BAND = 60;

  private static final class Work {
    long seed;
    int[] table;
  }

  @Test
  void aPartitionThatHasReadAStaleFieldLeavesAnEndlessLoop() {
    Shape shape =
        d -> {
          Work work = new Work();
          return i -> {
            if (i == 5) {
              work.seed = 27;
            }
            int steps = 1;
            for (long v = i == d.fault ? work.seed : 1; v != 1; steps++) {
              v = v % 2 == 0 ? v / 2 : 3 * v + 1;
            }
            d.y[i] += steps;
            d.y[Math.min(i + 1, N - 1)] -= steps;
          };
        };
    assertComesToWriteInPlace(hunch, shape);
    change(d -> d.fault = 605);
    assertSameResultSquashed(shape);
  }

  @Test
  void anIterationThatSpillsMuchAndThenThrowsIsUndone() {
    Shape shape =
        d -> {
          double[] force = new double[N + BAND];
          return i -> {
            for (int k = 0; k < BAND; k++) {
              force[(i + k) % force.length] += d.x[i];
            }
            if (i == d.fault) {
              for (int k = 0; k < 600; k++) {
                force[i - k % 10] += 1;
              }
              force[i + 150] += 1;
              force[i] += Math.floorDiv(1, i - d.fault);
            }
          };
        };
    try (Hunch shortLogs = Hunches.eager().option("hunch.chunk", "1").build()) {
      assertComesToWriteInPlace(shortLogs, shape);
      change(d -> d.fault = 396);
      assertThat(compare(shortLogs, shape).thrown()).isInstanceOf(ArithmeticException.class);
    }
  }

  @Test
  void aPartitionThatKeepsAReferenceBetweenIterationsIsUndone() {
    Shape shape =
        d -> {
          Work work = new Work();
          int[] left = {0};
          int[] right = {1};
          double[] force = new double[2 * N];
          return i -> {
            if (i % 2 == 0) {
              work.table = left;
            }
            d.objects[i] = right;
            for (int k = 0; k < 6; k++) {
              force[2 * i + work.table[0]] += Math.floorDiv(1, i == d.fault ? 0 : 1);
            }
          };
        };
    assertComesToWriteInPlace(hunch, shape);
    change(d -> d.fault = 605);
    assertThat(compare(shape).thrown()).isInstanceOf(ArithmeticException.class);
  }

  @Test
  void aCellThatStraddlesTwoRangesIsWrittenInOrder() {
    Shape shape =
        d ->
            i -> {
              d.segment.set(JAVA_DOUBLE_UNALIGNED, 8L * i, d.x[i]);
              d.segment.set(JAVA_DOUBLE_UNALIGNED, 8L * Math.min(i + 1, N - 1), d.y[i]);
              if (i == d.fault) {
                d.segment.set(JAVA_DOUBLE_UNALIGNED, 8L * i + 7, d.x[i]);
              }
            };
    assertComesToWriteInPlace(hunch, shape);
    change(d -> d.fault = 339);
    assertSameResultSquashed(shape);
  }

  @Test
  void cellsOfOneIterationThatOverlapDoNotRetireItsCopy() {
    assertRunsAhead(
        d ->
            i -> {
              d.segment.set(JAVA_DOUBLE_UNALIGNED, 6L * i, d.x[i] + 0.1);
              d.segment.set(JAVA_DOUBLE_UNALIGNED, 6L * i + 3, d.x[i] + 0.7);
            });
  }

  @Test
  void sumsThatASegmentSpillsAreUndoneWithThePartitionThatTookThem() {
    Shape shape =
        d ->
            i -> {
              for (int k = 0; k < 4; k++) {
                long at = 8L * Math.min(i + k, N - 1);
                d.segment.set(
                    JAVA_DOUBLE_UNALIGNED, at, d.segment.get(JAVA_DOUBLE_UNALIGNED, at) + d.x[i]);
              }
              d.count += d.bin[i == d.fault ? -1 : i];
            };
    assertComesToWriteInPlace(hunch, shape);
    change(d -> d.fault = 669);
    assertThat(compare(shape).thrown()).isInstanceOf(ArrayIndexOutOfBoundsException.class);
  }

  @Test
  void aBlockThatIsFreedAndAllocatedAgainReadsAsZero() {
    TxHeap heap = TxHeap.allocate(Arena.ofAuto(), 4096);
    TxSegment memory = heap.memory();
    long[] block = new long[1];
    long[] seen = new long[N];
    hunch.atomically(
        tx -> {
          block[0] = heap.malloc(tx, 8);
          memory.set(tx, JAVA_LONG, block[0], 7L);
        });
    long freed = block[0];

    Report report =
        hunch.forRange(
            0,
            N,
            (tx, i) -> {
              if (i == 0) {
                heap.free(tx, block[0]);
              } else if (i == 8) {
                block[0] = heap.malloc(tx, 8);
              } else if (i > 8) {
                seen[i] = memory.get(tx, JAVA_LONG, block[0]);
              }
            });

    assertThat(block).containsExactly(freed);
    assertThat(seen).containsOnly(0);
    assertSquashed(report);
  }

  private void assertComesToWriteInPlace(Hunch instance, Shape shape) {
    reportOf(compare(instance, shape));
    assertThat(reportOf(compare(instance, shape)).explain()).contains("writes: in place");
  }
}
