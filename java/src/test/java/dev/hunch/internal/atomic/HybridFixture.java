package dev.hunch.internal.atomic;

import dev.hunch.AtomicStats;
import dev.hunch.Block;
import dev.hunch.Hunch;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.internal.atomic.algorithm.HardwareBody;
import dev.hunch.internal.atomic.algorithm.HardwareCommit;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** What the tests of hardware transactions share. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class HybridFixture {
  /**
   * Hardware promises no one transaction, and a body aborts while the JVM is still linking it. So a
   * case runs this often: its result must be right each time, and its hardware event must be seen.
   */
  static final int ROUNDS = 12;

  final Arena arena = Arena.ofShared();
  final LongArray cells = LongArray.allocate(arena, 4);

  private final AtomicStats before = AtomicStats.total();
  private final List<Hunch> opened = new ArrayList<>();

  /** The arena would refuse, had a binding not let go of it. */
  @AfterEach
  final void closeFixture() {
    opened.forEach(Hunch::close);
    arena.close();
  }

  final Hunch open(HybridSetup setup) {
    opened.add(setup.open(1));
    return opened.getLast();
  }

  final AtomicStats stats() {
    return AtomicStats.total().minus(before);
  }

  final long aborts(String cause) {
    return stats().hardwareAborts().get(cause);
  }

  /** Makes the next block of this body try hardware, whatever became of those before it. */
  static <T> T fresh(T body) {
    HardwareCommit.POLICIES.remove(body.getClass());
    HardwareBody.POLICIES.remove(body.getClass());
    return body;
  }

  static <X extends Exception> void runOnce(Hunch hunch, Block<X> block) throws X {
    hunch.atomically(fresh(block));
  }

  static void runRounds(Hunch hunch, Block<RuntimeException> block) {
    for (int round = 0; round < ROUNDS; round++) {
      runOnce(hunch, block);
    }
  }

  /** Runs a block from start to end on another thread, in the middle of the caller's own. */
  static void interpose(Hunch hunch, Block<RuntimeException> block) {
    CompletableFuture.runAsync(() -> runOnce(hunch, block), Thread.ofPlatform()::start).join();
  }

  /** Moves one from the first cell to the second, this often. */
  final Report transfer(Hunch hunch, int times) {
    return hunch.forRangeUnordered(
        0,
        times,
        (tx, _) -> {
          long from = cells.get(tx, 0);
          long to = cells.get(tx, 1);
          cells.set(tx, 0, from - 1);
          cells.set(tx, 1, to + 1);
          // An exception shows a mixed state even in an attempt that would fail to commit.
          cells.set(tx, from + to == 0 ? 2 : -1, 0);
        });
  }
}
