package dev.hunch.bench.loops;

import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Phaser;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Parallel streams and forks in a pool of a given size, for the hand-parallel loops. */
public final class Team implements AutoCloseable {
  /** Enough blocks for work stealing to even out rows of unequal length. */
  private static final int BLOCKS_PER_THREAD = 8;

  private static final int SPINS = 200;
  private static final int YIELDS = 2000;

  /** Iterations {@code from} up to {@code to}. A call per block keeps the inner loop plain. */
  @FunctionalInterface
  public interface Block {
    void run(int from, int to);
  }

  /** A block that has the {@code share}-th set of private copies to itself. */
  @FunctionalInterface
  private interface Share {
    void run(int share, int from, int to);
  }

  /** A block that adds into {@code sums}. */
  @FunctionalInterface
  public interface Scatter {
    void run(double[] sums, int from, int to);
  }

  /** A thread's share of a series of loops. {@code barrier} returns when all have called it. */
  @FunctionalInterface
  public interface Stepper {
    void run(int share, int from, int to, Runnable barrier);
  }

  private final int threads;
  private final ForkJoinPool pool;

  public Team(int threads) {
    this.threads = threads;
    pool = new ForkJoinPool(threads);
  }

  public int threads() {
    return threads;
  }

  /** Runs {@code task} in the pool, where the tasks that it forks stay. */
  public void run(Runnable task) {
    pool.submit(task).join();
  }

  /** Runs independent iterations. */
  public void forBlocks(int iterations, Block block) {
    split(iterations, threads * BLOCKS_PER_THREAD, (_, from, to) -> block.run(from, to));
  }

  /** Forks once for a series of short loops, as a parallel region of OpenMP does. */
  public void inLockstep(int iterations, Stepper stepper) {
    var phaser = new Phaser(threads);
    forShares(
        iterations,
        (share, from, to) -> {
          try {
            stepper.run(share, from, to, () -> await(phaser));
          } finally {
            // If this share threw, the others must not wait for it.
            phaser.arriveAndDeregister();
          }
        });
  }

  /** Runs one equal share of the iterations for each thread. */
  private void forShares(int iterations, Share share) {
    split(iterations, threads, share);
  }

  /**
   * Returns a loop that scatters into {@code sums}. The first thread adds in place and the others
   * into private copies, which are allocated once, and merged in parallel.
   */
  public Runnable scatter(int iterations, double[] sums, Scatter scatter) {
    double[][] copies = new double[threads - 1][sums.length];
    return () -> {
      forShares(
          iterations,
          (share, from, to) -> scatter.run(share == 0 ? sums : copies[share - 1], from, to));
      forShares(sums.length, (_, from, to) -> drain(copies, sums, from, to));
    };
  }

  @Override
  public void close() {
    pool.close();
  }

  /** A phaser alone parks so soon that waking would take longer than a short loop. */
  @SuppressWarnings("ThreadPriorityCheck") // Yielding serves more threads than processors.
  private static void await(Phaser phaser) {
    int phase = phaser.arrive();
    for (int tries = 0; tries < SPINS + YIELDS && phaser.getPhase() == phase; tries++) {
      if (tries < SPINS) {
        Thread.onSpinWait();
      } else {
        Thread.yield();
      }
    }
    phaser.awaitAdvance(phase);
  }

  private static void drain(double[][] copies, double[] sums, int from, int to) {
    for (double[] copy : copies) {
      for (int i = from; i < to; i++) {
        sums[i] += copy[i];
      }
      Arrays.fill(copy, from, to, 0);
    }
  }

  private void split(long iterations, int parts, Share share) {
    IntConsumer runPart =
        part ->
            share.run(
                part, (int) (iterations * part / parts), (int) (iterations * (part + 1) / parts));
    run(() -> IntStream.range(0, parts).parallel().forEach(runPart));
  }
}
