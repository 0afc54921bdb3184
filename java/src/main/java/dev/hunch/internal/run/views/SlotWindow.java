package dev.hunch.internal.run.views;

import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.threads.Backoff;
import dev.hunch.internal.threads.Job;
import dev.hunch.internal.threads.SchedulerHook;
import dev.hunch.internal.threads.SchedulerHook.Step;
import dev.hunch.internal.threads.WorkSharing;
import dev.hunch.internal.threads.WorkerPool;
import dev.hunch.internal.tuning.Governor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * One parallel episode of a loop: a sliding window of chunks, with more slots than threads.
 *
 * <pre>{@code
 *         claimed                  done, or failed
 * FREE -------------> AHEAD ---------------------------> LEFT
 *  ^ |                  |                                  |
 *  | | claimed as       | finds that                       | taken by any thread,
 *  | | the head         v it is the head                   | once it is the head
 *  | +---------------> HEAD <------------------------------+
 *  +----- retired ------+
 * }</pre>
 *
 * <p>A FREE slot holds no chunk. An AHEAD slot runs its chunk into a journal. A LEFT slot keeps the
 * journal, and has no thread. The HEAD validates and commits the journal, or drops it, and runs the
 * rest of the chunk in place. It cannot fail, so the loop always advances. Nobody waits for a
 * signal: every thread that is free looks for a left head, then for a chunk to claim, and last for
 * a way to help the head. No hand-off can be missed.
 *
 * <p>Some bodies depend on their thread, or on the size of its stack. Workers then only run ahead
 * and commit, and leave for the caller a head that must run in place.
 */
final class SlotWindow extends Job implements WorkSharing {
  private static final long NOT_LEFT = -1;

  /** Keeps chunk arithmetic from overflowing; a longer loop takes more episodes. */
  private static final long MAX_ITERATIONS = 1L << 60;

  /** A worker may take this long to wake up. */
  private static final long GRACE_NANOS = 2_000_000;

  private static final int LONGS_PER_LINE = 8;

  final Kernels kernels;
  final Object body;

  private final Slots slots;
  private final SchedulerHook hook;
  private final SharedTasks sharedTasks;

  private final long from;
  private final long to;
  private final long chunkSize;
  private final long firstChunk;
  private final long began = System.nanoTime();
  private final long deadline;
  private final double chunkNanos;
  private final boolean warm;

  /** The only thread that may run a chunk in place; null if any may. */
  private final @Nullable Thread inPlaceThread;

  /**
   * A head that a worker has left for {@link #inPlaceThread} to finish. Written by the head;
   * volatile.
   */
  private volatile long handedOver = NOT_LEFT;

  /**
   * The oldest chunk not yet retired. Written by the head; volatile, which passes the role of head
   * to the next chunk.
   */
  private volatile long head;

  /** The first chunk that is not part of this episode. Lowered by the head; volatile. */
  private volatile long endChunk;

  /** The next chunk to claim. Any thread, by compare-and-set. */
  private final AtomicLong unclaimed;

  /**
   * For each slot, the chunk that was left in it. Set by the thread that ran the chunk, and taken
   * by compare-and-set.
   */
  private final AtomicLongArray left;

  // The outcome: written by the head, and read by the caller once every thread has left.
  private long next;
  private boolean stopped;
  private @Nullable Throwable failure;

  /**
   * Iterations {@code from} to {@code to}, cut short once {@code nanos} have passed.
   *
   * @param needsCaller whether only the caller may run the body in place
   * @param costToBeat what an iteration takes in order; infinite if the episode may fall behind
   */
  record Plan(
      long from,
      long to,
      long chunkSize,
      long firstChunk,
      long nanos,
      boolean warm,
      boolean needsCaller,
      double costToBeat) {}

  SlotWindow(Plan plan, Kernels kernels, Object body, Slots slots, SchedulerHook hook) {
    super(slots.threads());
    this.kernels = kernels;
    this.body = body;
    this.slots = slots;
    this.hook = hook;
    this.sharedTasks = new SharedTasks(hook);

    this.from = plan.from();
    this.to =
        Long.compareUnsigned(plan.to() - from, MAX_ITERATIONS) > 0
            ? from + MAX_ITERATIONS
            : plan.to();
    this.chunkSize = plan.chunkSize();
    this.firstChunk = plan.firstChunk();
    this.deadline = began + plan.nanos();
    this.chunkNanos = chunkSize * plan.costToBeat();
    this.warm = plan.warm();
    this.inPlaceThread = plan.needsCaller() ? Thread.currentThread() : null;
    this.head = firstChunk;
    this.endChunk = firstChunk + Math.ceilDiv(to - from, chunkSize);
    // The caller holds the first chunk from the start.
    this.unclaimed = new AtomicLong(firstChunk + 1);
    this.left = new AtomicLongArray(slots.count() * LONGS_PER_LINE);
    for (int i = 0; i < slots.count(); i++) {
      left.setPlain(i * LONGS_PER_LINE, NOT_LEFT);
    }
    this.next = from;
  }

  /** Lets the window fill before the first chunk starts. */
  void holdBack(WorkerPool workers) {
    workers.holdBack(this, () -> !isFull());
  }

  /** The caller's part. */
  void runAsCaller() {
    try {
      retire(firstChunk, assign(firstChunk));
    } catch (Throwable thrown) {
      fail(thrown);
    }
    work(0);
  }

  private boolean isFull() {
    long last = Math.min(endChunk, firstChunk + slots.count()) - 1;
    for (long chunk = last; chunk > firstChunk; chunk--) {
      if (!isLeft(chunk)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void work(int rank) {
    try {
      for (int rounds = 0; !isClosed(); ) {
        rounds = takeLeftHead() || claim() ? 0 : idle(rounds);
      }
    } catch (Throwable thrown) {
      fail(thrown);
    }
  }

  private boolean takeLeftHead() throws Throwable {
    long chunk = head;
    if (!isLeft(chunk) || (handedOver == chunk && !mayRunInPlace()) || !take(chunk)) {
      return false;
    }
    retire(chunk, slots.of(chunk, this));
    return true;
  }

  private boolean isLeft(long chunk) {
    return left.get(leftIndex(chunk)) == chunk;
  }

  private boolean take(long chunk) {
    return left.compareAndSet(leftIndex(chunk), chunk, NOT_LEFT);
  }

  private boolean claim() throws Throwable {
    long chunk = unclaimed.get();
    if (chunk >= endChunk
        || chunk - head >= slots.count()
        || !unclaimed.compareAndSet(chunk, chunk + 1)) {
      return false;
    }
    run(chunk, assign(chunk));
    return true;
  }

  private void run(long chunk, Slot slot) throws Throwable {

    if (head != chunk || !mayRunInPlace()) {
      hook.reached(Step.RUN_AHEAD, chunk);
      slot.runAhead();
    }
    if (head == chunk) {
      retire(chunk, slot);
    } else {
      left.set(leftIndex(chunk), chunk);
      hook.reached(Step.LEFT, chunk);
    }
  }

  private Slot assign(long chunk) {
    long start = from + (chunk - firstChunk) * chunkSize;
    Slot slot = slots.of(chunk, this);
    slot.assign(this, chunk, start, start + Math.min(chunkSize, to - start));
    return slot;
  }

  private void retire(long chunk, Slot slot) throws Throwable {
    hook.reached(Step.BECOME_HEAD, chunk);
    slot.settle();
    if (slot.hasRest() && !mayRunInPlace()) {
      handedOver = chunk;
      left.set(leftIndex(chunk), chunk);
      return;
    }
    next = slot.finish();
    hook.reached(Step.RETIRE, chunk);
    if (chunk - firstChunk >= slots.count() && System.nanoTime() - deadline > 0) {
      endChunk = Math.min(endChunk, unclaimed.get());
    }
    if (stopped || chunk + 1 >= endChunk || isClosed() || lagsAt(chunk + 1)) {
      close();
    } else {
      head = chunk + 1;
    }
  }

  /**
   * Ends the episode with a failure. Only the head's exceptions reach this point, and errors of the
   * JVM.
   */
  private synchronized void fail(Throwable thrown) {
    if (failure == null) {
      failure = thrown;
    }
    close();
  }

  private int leftIndex(long chunk) {
    return slots.indexOf(chunk) * LONGS_PER_LINE;
  }

  boolean mayRunInPlace() {
    return inPlaceThread == null || inPlaceThread.equals(Thread.currentThread());
  }

  /** Whether the head waits for this thread, which must then give up the chunk that it is in. */
  boolean needsThisThread() {
    return inPlaceThread != null && handedOver == head && mayRunInPlace();
  }

  boolean isWarm() {
    return warm;
  }

  /** The oldest chunk not yet retired. The writes of all earlier chunks are visible in memory. */
  long head() {
    return head;
  }

  @Override
  public boolean share(Task task, int parts) {
    return sharedTasks.share(task, parts, head);
  }

  /** Worked out from the slots, so that idle threads need not write anything to be counted. */
  @Override
  public int idleThreads(long waiting, int fewest) {
    int idle = threadsInside();
    long first = head;
    if (idle <= fewest || waiting - first < slots.threads() || !sharedTasks.areExpected(first)) {
      return 0;
    }
    // A chunk of the window that has not been left has a thread, or is about to get one.
    for (long chunk = first, end = Math.min(endChunk, first + slots.count());
        chunk < end;
        chunk++) {
      idle -= isLeft(chunk) ? 0 : 1;
    }
    return idle < fewest ? 0 : idle;
  }

  /** Helps the head if it wants help, and otherwise waits a little. */
  private int idle(int rounds) {
    return sharedTasks.help() ? 0 : Backoff.pause(rounds);
  }

  void awaitHeadAfter(long chunk) {
    for (int rounds = 0; head == chunk && !isClosed() && !needsThisThread(); ) {
      rounds = idle(rounds);
    }
  }

  /**
   * For the thread that holds a chunk: whether it should stop running ahead, since the episode is
   * too far behind the loop in order. The chunk is then the head, and the last of the episode.
   */
  boolean cutsShort(long chunk) {
    if (head != chunk || !lagsAt(chunk)) {
      return false;
    }
    endChunk = chunk + 1;
    return true;
  }

  private boolean lagsAt(long chunk) {
    long chunks = chunk - firstChunk + Math.min(slots.threads(), Governor.MOST_LAG);
    return Double.isFinite(chunkNanos)
        && System.nanoTime() - began > GRACE_NANOS + chunks * chunkNanos;
  }

  /** Head only: the current chunk is the last of the loop. */
  void stop() {
    stopped = true;
  }

  /** Head only: the current chunk is the last of this episode, and has the loop to itself. */
  void runAlone() {
    close();
    awaitOnly(1);
    slots.cancelAll(true);
  }

  /** The first iteration of the head. Any thread. */
  long firstUnretired() {
    return from + (head - firstChunk) * chunkSize;
  }

  /** The first iteration not run. */
  long next() {
    return next;
  }

  /** A chunk number above all that this episode used. */
  long nextChunk() {
    return unclaimed.get();
  }

  boolean isStopped() {
    return stopped;
  }

  synchronized @Nullable Throwable failure() {
    return failure;
  }
}
