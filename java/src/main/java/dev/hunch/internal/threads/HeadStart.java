package dev.hunch.internal.threads;

import java.lang.management.ManagementFactory;
import java.util.function.BooleanSupplier;

/**
 * Lets workers go first when the governor is off, so that even a loop too short to wake one runs
 * ahead. The wait is bounded by the time that they really get, so a busy machine cannot cut it
 * short.
 */
final class HeadStart {
  /** Workers that have had this long are waiting for the caller, or spinning on stale data. */
  private static final long ALLOWANCE_NANOS = 100_000_000;

  /** In case no worker is ever scheduled. */
  private static final long LONGEST_NANOS = 10_000_000_000L;

  private static final long LOOK_NANOS = 5_000_000;

  private static final boolean HAS_CPU_CLOCK =
      ModuleLayer.boot().findModule("jdk.management").isPresent();

  private HeadStart() {}

  static void await(WorkerPool pool, Job job, BooleanSupplier isDue) {
    Backoff.pauseWhile(isDue, LOOK_NANOS);
    long deadline = System.nanoTime() + LONGEST_NANOS;
    for (long had = 0;
        isDue.getAsBoolean() && had < ALLOWANCE_NANOS && System.nanoTime() - deadline < 0; ) {
      long before = cpuNanosOf(pool);
      Backoff.pauseWhile(isDue, LOOK_NANOS);
      boolean awaitsCore = job.wasEntered() ? isAnyRunnable(pool) : pool.canStillCome();
      had += awaitsCore && HAS_CPU_CLOCK ? Math.max(0, cpuNanosOf(pool) - before) : LOOK_NANOS;
    }
  }

  private static boolean isAnyRunnable(WorkerPool pool) {
    boolean any = false;
    for (Thread worker : pool.threads()) {
      any |= worker.getState() == Thread.State.RUNNABLE;
    }
    return any;
  }

  private static long cpuNanosOf(WorkerPool pool) {
    long nanos = 0;
    for (Thread worker : pool.threads()) {
      nanos +=
          HAS_CPU_CLOCK
              ? ManagementFactory.getThreadMXBean().getThreadCpuTime(worker.threadId())
              : 0;
    }
    return nanos;
  }
}
