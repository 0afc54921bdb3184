package dev.hunch.internal.threads;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Daemon threads, started on demand, that join open jobs and park when there is none.
 *
 * <p><b>No wake-up is lost.</b> A worker sets {@code asleep} and then looks at {@code jobs}; a
 * caller adds to {@code jobs} and then looks at {@code asleep}. All four accesses are volatile, so
 * at least one side sees the other: the worker finds the job, or the caller finds the sleeper and
 * unparks it. And no result hangs on it: a job's caller can always finish alone.
 */
public final class WorkerPool {
  /** A worker may have to run in place a recursion that the caller's stack could hold. */
  private static final long STACK_BYTES = 16L << 20;

  /** Outlasts the governor's sequential probe, and the gap between the loops of a solver. */
  static final long LINGER_NANOS = 1_200_000;

  /**
   * How long a caller waits for workers when the governor is off, and even work too short for one
   * to wake up in must be shared.
   */
  public static final long HOLD_BACK_NANOS = 100_000_000;

  /** Numbers the workers of all pools. Any thread, atomically. */
  private static final AtomicInteger NAMES = new AtomicInteger();

  private final int size;

  /** Added to under the pool's lock. */
  private final List<Worker> workers = new CopyOnWriteArrayList<>();

  /**
   * The open jobs, among nulls. It and its elements are written under the pool's lock; volatile.
   */
  private volatile AtomicReferenceArray<@Nullable Job> jobs = new AtomicReferenceArray<>(2);

  /** How many there are. Written under the pool's lock; volatile. */
  private volatile int open;

  /** Written once, under the pool's lock; volatile for the workers. */
  private volatile boolean closed;

  public WorkerPool(int size) {
    this.size = size;
  }

  /** Invites workers to a job. Each one that comes calls two more, so the caller pays for one. */
  public void offer(Job job) {
    add(job);
    recruit();
  }

  /** Leaves a job that the calling thread offered, and waits until all the others have too. */
  public void finish(Job job) {
    job.close();
    remove(job);
    job.leave();
    job.awaitOnly(0);
  }

  private synchronized void add(Job job) {
    if (open == jobs.length()) {
      AtomicReferenceArray<@Nullable Job> more = new AtomicReferenceArray<>(2 * open);
      for (int i = 0; i < open; i++) {
        more.set(i, jobs.get(i));
      }
      jobs = more;
    }
    int free = 0;
    while (jobs.get(free) != null) {
      free++;
    }
    jobs.set(free, job);
    open = open + 1;
  }

  private synchronized void remove(Job job) {
    for (int i = 0; i < jobs.length(); i++) {
      if (job.equals(jobs.get(i))) {
        jobs.set(i, null);
        open = open - 1;
      }
    }
  }

  /** Whether there are already as many jobs as workers. */
  public boolean isSaturated() {
    return open >= size;
  }

  /** Stops the workers and waits for them. No job may be open. */
  public void close() {
    synchronized (this) {
      closed = true;
    }
    for (Worker worker : workers) {
      LockSupport.unpark(worker.thread);
      for (int rounds = 0; worker.thread.isAlive(); ) {
        rounds = Idle.pause(rounds);
      }
    }
  }

  private void recruit() {
    for (int i = 0; i < workers.size(); i++) {
      Worker worker = workers.get(i);
      if (worker.asleep.get() && worker.asleep.compareAndSet(true, false)) {
        LockSupport.unpark(worker.thread);
        return;
      }
    }
    if (workers.size() < size) {
      startWorker();
    }
  }

  private synchronized void startWorker() {
    if (workers.size() < size && !closed) {
      Worker worker = new Worker(workers.size() + 1);
      try {
        worker.thread.start();
      } catch (OutOfMemoryError noMoreThreads) {
        return;
      }
      workers.add(worker);
    }
  }

  private @Nullable Job jobWithRoom(int firstChoice) {
    AtomicReferenceArray<@Nullable Job> all = jobs;
    for (int i = 0; i < all.length(); i++) {
      Job job = all.get((firstChoice + i) % all.length());
      if (job != null && job.hasRoom()) {
        return job;
      }
    }
    return null;
  }

  private final class Worker implements Runnable {
    final int number = NAMES.incrementAndGet();
    final Thread thread = new Thread(null, this, "hunch-worker-" + number, STACK_BYTES, false);

    /** Set by the worker; cleared atomically by it or by whoever wakes it. */
    final AtomicBoolean asleep = new AtomicBoolean();

    final int seat;

    Worker(int seat) {
      this.seat = seat;
      thread.setDaemon(true);
      thread.setContextClassLoader(WorkerPool.class.getClassLoader());
    }

    @Override
    public void run() {
      while (!closed) {
        if (!help() && !linger()) {
          sleep();
        }
      }
    }

    /** Returns whether a job turned up. */
    private boolean linger() {
      long deadline = System.nanoTime() + LINGER_NANOS;
      for (int rounds = 0; !closed && System.nanoTime() - deadline < 0; ) {
        if (jobWithRoom(0) != null) {
          return true;
        }
        rounds = Idle.pauseAwake(rounds);
      }
      return false;
    }

    private boolean help() {
      Job job = jobWithRoom(seat);
      if (job == null || !job.tryEnter()) {
        return false;
      }
      try {
        for (int called = 0; called < 2 && job.hasRoom(); called++) {
          recruit();
        }
        job.work(seat);
      } finally {
        job.leave();
      }
      return true;
    }

    private void sleep() {
      asleep.set(true);
      while (asleep.get() && !closed && jobWithRoom(0) == null) {
        // A body may have set the flag, and park() would not wait.
        var _ = Thread.interrupted();
        LockSupport.park(WorkerPool.this);
      }
      asleep.set(false);
    }
  }
}
