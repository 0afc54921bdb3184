package dev.hunch.internal.run.views;

import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.threads.Backoff;
import dev.hunch.internal.threads.SchedulerHook;
import dev.hunch.internal.threads.SchedulerHook.Step;
import dev.hunch.internal.threads.StackCheck;
import dev.hunch.internal.threads.WorkSharing;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Lets the head of a {@link SlotWindow} split a task among idle threads. The head takes parts too,
 * so it never waits for a thread to arrive, only for a part that has been begun.
 */
final class SharedTasks {
  /**
   * After a task in which no other thread took a part, none is expected to for this many chunks.
   */
  private static final int CHUNKS_WITHOUT_HELP = 256;

  private final SchedulerHook hook;

  /** Parts not yet taken. Set by the head, and counted down by compare-and-set. */
  private final AtomicInteger untaken = new AtomicInteger();

  /** Parts not yet done. Counting it down publishes a part's work to the head. */
  private final AtomicInteger unfinished = new AtomicInteger();

  // Written by the head before it sets untaken, and read only by a thread that holds a part.
  private WorkSharing.Task task = _ -> true;
  private long chunk;

  // Reset by the head, and set by any thread that holds a part; volatile.
  private volatile boolean cancelled;
  private volatile @Nullable Throwable failure;

  /**
   * The first chunk for which help is expected. Written by the head; volatile for the threads that
   * prepare commits.
   */
  private volatile long expectedFrom;

  SharedTasks(SchedulerHook hook) {
    this.hook = hook;
  }

  /** {@link WorkSharing#share}, for the head {@code chunk}. */
  boolean share(WorkSharing.Task task, int parts, long chunk) {
    if (CurrentAttempt.attempt() != null) {
      // An overflow of the body's stack would leave other threads at work on a buffer about to be
      // reused.
      StackCheck.require();
    }
    this.task = task;
    this.chunk = chunk;
    cancelled = false;
    failure = null;
    unfinished.set(parts);
    untaken.set(parts);
    hook.reached(Step.SHARE, chunk);
    int ownParts = 0;
    while (untaken.get() > 0) {
      ownParts += takePart() ? 1 : 0;
    }
    if (ownParts == parts) {
      expectedFrom = chunk + CHUNKS_WITHOUT_HELP;
    }
    for (int rounds = 0; unfinished.get() > 0; ) {
      rounds = Backoff.pause(rounds);
    }
    Throwable thrown = failure;
    if (thrown != null) {
      throw Driver.unwrapped(thrown);
    }
    return !cancelled;
  }

  /**
   * Whether idle threads are likely to take parts. That they are parked, or have no core, shows
   * only when the head has had to do every part. Any thread.
   */
  boolean areExpected(long head) {
    return head >= expectedFrom;
  }

  /** Tries to take and run one part, and returns whether any was on offer. Any thread. */
  boolean help() {
    if (untaken.get() == 0) {
      return false;
    }
    var _ = takePart();
    return true;
  }

  private boolean takePart() {
    int parts = untaken.get();
    if (parts == 0 || !untaken.compareAndSet(parts, parts - 1)) {
      return false;
    }
    run(parts - 1);
    return true;
  }

  private void run(int part) {
    try {
      if (!cancelled && !task.run(part)) {
        cancelled = true;
      }
      hook.reached(Step.PART_DONE, chunk);
    } catch (Throwable thrown) {
      failure = thrown;
      cancelled = true;
    } finally {
      unfinished.decrementAndGet();
    }
  }
}
