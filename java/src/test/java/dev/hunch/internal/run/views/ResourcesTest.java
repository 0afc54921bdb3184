package dev.hunch.internal.run.views;

import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.LongArray;
import dev.hunch.Scratch;
import dev.hunch.TxHeap;
import dev.hunch.TxSegment;
import dev.hunch.internal.report.RunStats;
import java.lang.foreign.Arena;

/** Heap blocks, scratch space and forks, when the attempt that uses them runs ahead. */
class ResourcesTest {
  private final long[] cells = new long[4];
  private final LongArray a = LongArray.wrap(cells);
  private final TxHeap heap = TxHeap.allocate(Arena.ofAuto(), 4096);
  private final TxSegment memory = heap.memory();

  @EverySetup
  void aBlockFreedAheadOfOrderIsStillTheHeads(Setup setup) throws Throwable {
    try (Hunch hunch = setup.hunch(1, 1)) {
      hunch.forRange(
          0,
          1,
          (tx, _) -> {
            a.set(tx, 0, heap.malloc(tx, 64));
            memory.set(tx, JAVA_LONG, a.get(tx, 0), 7);
          });
    }
    long block = cells[0];
    try (Schedule schedule = new Schedule(setup).secondChunkFirst()) {
      schedule.run(
          2,
          (tx, i) -> {
            if (i == 1) {
              heap.free(tx, block);
            }
            long fresh = heap.malloc(tx, 64);
            a.set(tx, i + 1, memory.get(tx, JAVA_LONG, i == 0 ? block : fresh));
          });
      assertThat(cells).startsWith(block, 7, 0);
    }
  }

  @EverySetup
  void aWrongGuessGivesItsAllocationBack(Setup setup) throws Throwable {
    try (Schedule schedule = new Schedule(setup).secondChunkFirst()) {
      RunStats stats =
          schedule.run(
              2,
              (tx, i) -> {
                if (i == 1) {
                  // The heap has room for only one of these.
                  a.set(tx, 1, heap.malloc(tx, 3000));
                }
                a.set(tx, 0, a.get(tx, 0) + 1);
              });
      assertThat(cells[0]).isEqualTo(2);
      assertThat(cells[1]).isPositive();
      assertThat(stats.squashes).isPositive();
    }
  }

  @EverySetup
  void scratchLeftDirtyByAWrongGuessIsThrownAway(Setup setup) throws Throwable {
    Scratch<long[]> scratch = Scratch.of(() -> new long[1]);
    try (Schedule schedule = new Schedule(setup).secondChunkFirst()) {
      RunStats stats =
          schedule.run(
              4,
              (tx, i) -> {
                long[] clean = scratch.get(tx);
                clean[0]++;
                a.set(tx, i, clean[0] / (i == 0 ? 1 : a.get(tx, i - 1)));
                clean[0]--;
              });
      assertThat(cells).containsOnly(1);
      assertThat(stats.squashes).isPositive();
    }
  }

  @EverySetup
  void inOrderInALoopRunsInPlaceSoTheOuterTxServes(Setup setup) throws Throwable {
    try (Schedule schedule = new Schedule(setup).secondChunkFirst()) {
      schedule.run(4, (tx, i) -> tx.inOrder(_ -> a.add(tx, i, 2), _ -> a.multiply(tx, i, 3)));
      assertThat(cells).containsOnly(6);
    }
  }
}
