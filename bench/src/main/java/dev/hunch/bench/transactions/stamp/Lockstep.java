package dev.hunch.bench.transactions.stamp;

import java.util.concurrent.Phaser;
import java.util.function.Consumer;

/** One thread of a {@link Crowd} that works in phases, each thread on a fixed share of the data. */
public final class Lockstep {
  /** Ends a thread whose fellow has failed, so that the fellow's exception is the one seen. */
  private static final class Disbanded extends RuntimeException {}

  private final Phaser phases;
  private final int number;
  private final int threads;

  private Lockstep(Phaser phases, int number, int threads) {
    this.phases = phases;
    this.number = number;
    this.threads = threads;
  }

  /** Runs {@code work} on each of the threads, and waits for all of them. */
  public static void run(int threads, Consumer<Lockstep> work) {
    var phases = new Phaser(threads);
    Crowd.run(
        threads,
        number -> {
          try {
            work.accept(new Lockstep(phases, number, threads));
          } catch (Disbanded _) {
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
      throw new Disbanded();
    }
  }

  /** Runs {@code step} on one thread, between two phases. */
  public void alone(Runnable step) {
    await();
    if (number == 0) {
      step.run();
    }
    await();
  }
}
