package dev.hunch.bench.transactions.stamp;

import dev.hunch.bench.transactions.Threads;
import java.util.concurrent.Phaser;
import java.util.function.Consumer;

/** One of several threads that work in phases, each on a fixed share of the data. */
public final class PhasedThread {
  /** Ends a thread after another has failed, so that only the first exception is reported. */
  private static final class OtherThreadFailed extends RuntimeException {}

  private final Phaser phases;
  private final int number;
  private final int threads;

  private PhasedThread(Phaser phases, int number, int threads) {
    this.phases = phases;
    this.number = number;
    this.threads = threads;
  }

  /** Runs {@code work} on each of the threads, and waits for all of them. */
  public static void run(int threads, Consumer<PhasedThread> work) {
    var phases = new Phaser(threads);
    Threads.run(
        threads,
        number -> {
          try {
            work.accept(new PhasedThread(phases, number, threads));
          } catch (OtherThreadFailed _) {
            // The thread that failed reports why.
          } catch (RuntimeException | Error failure) {
            phases.forceTermination();
            throw failure;
          }
        });
  }

  /** The first of this thread's share of {@code count} items. */
  public int from(int count) {
    return (int) ((long) count * number / threads);
  }

  /** One past the last of this thread's share of {@code count} items. */
  public int to(int count) {
    return (int) ((long) count * (number + 1) / threads);
  }

  /** Waits for the other threads. What any of them did before, all see after. */
  public void await() {
    if (phases.arriveAndAwaitAdvance() < 0) {
      throw new OtherThreadFailed();
    }
  }

  /** Runs {@code step} on one thread, between two phases. */
  public void runOnOneThread(Runnable step) {
    await();
    if (number == 0) {
      step.run();
    }
    await();
  }
}
