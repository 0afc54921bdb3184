package dev.hunch.internal.threads;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Daemon threads, started on demand, that join open jobs and park when there is none. One that has
 * been parked for a second ends.
 *
 * <p><b>No wake-up is lost.</b> A worker sets {@code asleep} and then reads {@code jobs}; a caller
 * adds to {@code jobs} and then reads {@code asleep}. All four accesses are volatile, so at least
 * one side sees the other: the worker finds the job, or the caller finds the sleeper and unparks
 * it. No result depends on a wake-up anyway, since a job's caller can always finish alone.
 */
public final class WorkerPool {
  /**
   * How long an idle worker spins before it parks. That outlasts the governor's sequential probe,
   * and the pause between the loops of a solver.
   */
  static final long LINGER_NANOS = 1_200_000;

  /** Numbers the workers of all pools. Any thread, atomically. */
  private static final AtomicInteger NAMES = new AtomicInteger();

  private final int size;

  private final Runnable whenEmpty;

  /** By rank, less one; null where there is no thread. Written under the pool's lock; volatile. */
  private final AtomicReferenceArray<@Nullable Worker> workers;

  /** How many workers there are. Written under the pool's lock; volatile. */
  private volatile int alive;

  /**
   * The open jobs, among nulls. It and its elements are written under the pool's lock; volatile.
   */
  private volatile AtomicReferenceArray<@Nullable Job> jobs = new AtomicReferenceArray<>(2);

  /** How many jobs are open. Written under the pool's lock; volatile. */
  private volatile int open;

  /** Written once, under the pool's lock; volatile for the workers. */
  private volatile boolean closed;

  /**
   * @param whenEmpty run by the last worker as it ends
   */
  public WorkerPool(int size, Runnable whenEmpty) {
    this.size = size;
    this.whenEmpty = whenEmpty;
    this.workers = new AtomicReferenceArray<>(size);
  }

  /**
   * Offers a job to the workers. The caller wakes only one, and each worker that enters wakes two
   * more.
   */
  public void offer(Job job) {
    add(job);
    wakeOrStartWorker();
  }

  /** Gives the workers a {@link HeadStart} on a job that is offered, for as long as it is due. */
  public void holdBack(Job job, BooleanSupplier isDue) {
    try {
      HeadStart.await(this, job, isDue);
    } catch (OutOfMemoryError full) {
      // Workers may be waiting for the caller's part of the job, so the caller must go on.
    }
  }

  /** Whether there are workers, and no other job to keep them. */
  boolean canStillCome() {
    return alive > 0 && open == 1;
  }

  synchronized List<Thread> threads() {
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      Worker worker = workers.get(i);
      if (worker != null) {
        threads.add(Objects.requireNonNull(worker.thread));
      }
    }
    return threads;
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

  public boolean isEmpty() {
    return alive == 0;
  }

  /** Stops the workers and waits for them. No job may be open. */
  public void close() {
    List<Thread> threads;
    synchronized (this) {
      closed = true;
      threads = threads();
    }
    for (Thread thread : threads) {
      LockSupport.unpark(thread);
      for (int rounds = 0; thread.isAlive(); ) {
        rounds = Backoff.pause(rounds);
      }
    }
  }

  private void wakeOrStartWorker() {
    for (int i = 0; i < size; i++) {
      Worker worker = workers.get(i);
      if (worker != null && worker.asleep.get() && worker.asleep.compareAndSet(true, false)) {
        LockSupport.unpark(worker.thread);
        return;
      }
    }
    if (alive < size) {
      try {
        startWorker();
      } catch (OutOfMemoryError noRoomForWorker) {
        // The job is already open, so its caller must go on and finish it.
      }
    }
  }

  private synchronized void startWorker() {
    if (alive < size && !closed) {
      int free = 0;
      while (workers.get(free) != null) {
        free++;
      }
      Worker worker = new Worker(free + 1);
      worker.thread = Daemons.start("hunch-worker-" + NAMES.incrementAndGet(), worker);
      if (worker.thread != null) {
        workers.set(free, worker);
        alive = alive + 1;
      }
    }
  }

  /**
   * Removes a worker that has been parked for long, unless a job has come. Jobs are added under the
   * same lock, so the caller of a later one finds the rank empty and starts another.
   */
  private synchronized boolean removeIdle(Worker worker) {
    if (jobWithRoom(0) != null) {
      return false;
    }
    workers.set(worker.rank - 1, null);
    alive = alive - 1;
    return true;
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

  private final class Worker implements Runnable, BooleanSupplier {
    /** Written once, before the worker is put in its rank. */
    @Nullable Thread thread;

    /** Set by the worker; cleared atomically by it or by whoever wakes it. */
    final AtomicBoolean asleep = new AtomicBoolean();

    final int rank;

    Worker(int rank) {
      this.rank = rank;
    }

    @Override
    public void run() {
      boolean isRemoved = false;
      while (!closed && !isRemoved) {
        isRemoved = !joinJob() && !linger() && !sleep() && removeIdle(this);
      }
      if (isRemoved && isEmpty()) {
        whenEmpty.run();
      }
    }

    /** Spins for a while, and returns whether a job was offered meanwhile. */
    private boolean linger() {
      long deadline = System.nanoTime() + LINGER_NANOS;
      for (int rounds = 0; !closed && System.nanoTime() - deadline < 0; ) {
        if (jobWithRoom(0) != null) {
          return true;
        }
        rounds = Backoff.pauseAwake(rounds);
      }
      return false;
    }

    private boolean joinJob() {
      Job job = jobWithRoom(rank);
      if (job == null || !job.tryEnter()) {
        return false;
      }
      try {
        for (int woken = 0; woken < 2 && job.hasRoom(); woken++) {
          wakeOrStartWorker();
        }
        job.work(rank);
      } catch (OutOfMemoryError full) {
        // The job does without this worker. If the thread ended, its rank would stay taken.
      } finally {
        job.leave();
      }
      return true;
    }

    /** Returns whether it was woken. */
    private boolean sleep() {
      asleep.set(true);
      Daemons.parkWhile(this, Daemons.IDLE_NANOS);
      return !asleep.getAndSet(false);
    }

    /** Whether it should go on sleeping. A lambda would link slowly. */
    @Override
    public boolean getAsBoolean() {
      return asleep.get() && !closed && jobWithRoom(0) == null;
    }
  }
}
