package dev.hunch.internal.threads;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.util.concurrent.ThreadLocalRandom;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** A job is offered at about the moment when the pool's worker gives up spinning and parks. */
@JCStressTest
@Outcome(
    id = "false, true",
    expect = ACCEPTABLE,
    desc = "The worker was awake, or on its way to park.")
@Outcome(
    id = "true, true",
    expect = ACCEPTABLE,
    desc = "The worker was parked, and the caller woke it.")
@Outcome(expect = FORBIDDEN, desc = "Each missed the other: the wake-up was lost.")
@State
public class WakeUpStress {
  private static final long PATIENCE_NANOS = 5_000_000_000L;
  private static final long SCATTER_NANOS = 20_000;
  private static final WorkerPool POOL = new WorkerPool(1, () -> {});

  /** Written by the worker; volatile. */
  private static volatile Thread worker = Thread.currentThread();

  private final Job job =
      new Job(2) {
        @Override
        public void work(int rank) {
          worker = Thread.currentThread();
          close();
        }
      };

  @Actor
  public void caller(ZZ_Result result) {
    // Wait until about the moment when the worker parks.
    long scatter = ThreadLocalRandom.current().nextLong(-SCATTER_NANOS, SCATTER_NANOS);
    long moment = System.nanoTime() + WorkerPool.LINGER_NANOS + scatter;
    for (int rounds = 0; System.nanoTime() - moment < 0; ) {
      rounds = Backoff.pauseAwake(rounds);
    }
    result.r1 = worker.getState() == Thread.State.WAITING;
    POOL.offer(job);
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    for (int rounds = 0; !job.isClosed() && System.nanoTime() - deadline < 0; ) {
      rounds = Backoff.pause(rounds);
    }
    result.r2 = job.isClosed();
    POOL.finish(job);
  }
}
