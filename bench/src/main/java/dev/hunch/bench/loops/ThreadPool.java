package dev.hunch.bench.loops;

import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Phaser;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Runs the hand-parallel loops, as parallel streams in a fork-join pool of a given size. */
public final class ThreadPool implements AutoCloseable {
  /** Enough ranges for work stealing to even out rows of unequal length. */
  private static final int RANGES_PER_THREAD = 8;

  private static final int SPINS = 200;
  private static final int YIELDS = 2000;

  /**
   * Runs iterations {@code from} up to {@code to}. One call per range keeps the inner loop plain.
   */
  @FunctionalInterface
  public interface RangeBody {
    void run(int from, int to);
  }

  /** Runs a range that has a number, by which it finds its private data. */
  @FunctionalInterface
  private interface PartitionBody {
    void run(int partition, int from, int to);
  }

  /** Runs a range of iterations that add into {@code sums}. */
  @FunctionalInterface
  public interface ScatterBody {
    void run(double[] sums, int from, int to);
  }

  /**
   * Runs one thread's partition of a series of loops. {@code barrier} returns when all threads have
   * called it.
   */
  @FunctionalInterface
  public interface LockstepBody {
    void run(int partition, int from, int to, Runnable barrier);
  }

  private final int threads;
  private final ForkJoinPool forkJoin;

  public ThreadPool(int threads) {
    this.threads = threads;
    forkJoin = new ForkJoinPool(threads);
  }

  public int threads() {
    return threads;
  }

  /** Runs {@code task} in the pool, so that its forks run there too. */
  public void run(Runnable task) {
    forkJoin.submit(task).join();
  }

  /** Runs independent iterations. */
  public void forRanges(int iterations, RangeBody body) {
    split(iterations, threads * RANGES_PER_THREAD, (_, from, to) -> body.run(from, to));
  }

  /** Forks once for a series of short loops, as OpenMP's {@code parallel} directive does. */
  public void inLockstep(int iterations, LockstepBody body) {
    var phaser = new Phaser(threads);
    forPartitions(
        iterations,
        (partition, from, to) -> {
          try {
            body.run(partition, from, to, () -> await(phaser));
          } finally {
            // If this partition threw, the others must not wait for it.
            phaser.arriveAndDeregister();
          }
        });
  }

  /** Runs one equal partition of the iterations for each thread. */
  private void forPartitions(int iterations, PartitionBody body) {
    split(iterations, threads, body);
  }

  /**
   * Returns a loop that scatters into {@code sums}. The first thread adds in place and the others
   * into private copies, which are allocated once, and merged in parallel.
   */
  public Runnable scatter(int iterations, double[] sums, ScatterBody body) {
    double[][] copies = new double[threads - 1][sums.length];
    return () -> {
      forPartitions(
          iterations,
          (partition, from, to) ->
              body.run(partition == 0 ? sums : copies[partition - 1], from, to));
      forPartitions(sums.length, (_, from, to) -> mergeAndClear(copies, sums, from, to));
    };
  }

  @Override
  public void close() {
    forkJoin.close();
  }

  /**
   * Spins and yields first, because a phaser parks early, and waking takes longer than a short
   * loop.
   */
  @SuppressWarnings("ThreadPriorityCheck") // There may be more threads than processors.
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

  private static void mergeAndClear(double[][] copies, double[] sums, int from, int to) {
    for (double[] copy : copies) {
      for (int i = from; i < to; i++) {
        sums[i] += copy[i];
      }
      Arrays.fill(copy, from, to, 0);
    }
  }

  private void split(long iterations, int parts, PartitionBody body) {
    IntConsumer runPart =
        part ->
            body.run(
                part, (int) (iterations * part / parts), (int) (iterations * (part + 1) / parts));
    run(() -> IntStream.range(0, parts).parallel().forEach(runPart));
  }
}
