package dev.hunch.internal.loop;

import dev.hunch.internal.loop.Probe.Step;
import dev.hunch.internal.tx.Crew;
import dev.hunch.internal.tx.Driver;
import dev.hunch.internal.tx.Headroom;
import dev.hunch.internal.tx.Idle;
import dev.hunch.internal.tx.Running;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Where the head of a {@link Window} lays out the parts of a task for idle threads to take. It
 * takes parts too, so it never waits for help to come, only for a part that has been begun.
 */
final class Helpers {
  private final Probe probe;

  /** Parts not yet taken. Set by the head, and counted down by compare-and-set. */
  private final AtomicInteger untaken = new AtomicInteger();

  /** Parts not yet done. Counting it down publishes a part's work to the head. */
  private final AtomicInteger unfinished = new AtomicInteger();

  // Written by the head before it sets untaken, and read only by a thread that holds a part.
  private Crew.Task task = _ -> true;
  private long chunk;

  // Reset by the head, and set by any thread that holds a part; volatile.
  private volatile boolean calledOff;
  private volatile @Nullable Throwable failure;

  Helpers(Probe probe) {
    this.probe = probe;
  }

  /** {@link Crew#share}, for the head {@code chunk}. */
  boolean share(Crew.Task task, int parts, long chunk) {
    if (Running.attempt() != null) {
      // An overflow of the body's stack would leave helpers at work on a buffer about to be reused.
      Headroom.require();
    }
    this.task = task;
    this.chunk = chunk;
    calledOff = false;
    failure = null;
    unfinished.set(parts);
    untaken.set(parts);
    probe.reached(Step.SHARE, chunk);
    for (int rounds = 0; unfinished.get() > 0; ) {
      rounds = help() ? 0 : Idle.pause(rounds);
    }
    Throwable thrown = failure;
    if (thrown != null) {
      throw Driver.unwrapped(thrown);
    }
    return !calledOff;
  }

  /** Does one part, if there is one to take. Any thread. */
  boolean help() {
    int parts = untaken.get();
    if (parts == 0) {
      return false;
    }
    if (untaken.compareAndSet(parts, parts - 1)) {
      run(parts - 1);
    }
    return true;
  }

  private void run(int part) {
    try {
      if (!calledOff && !task.run(part)) {
        calledOff = true;
      }
      probe.reached(Step.PART_DONE, chunk);
    } catch (Throwable thrown) {
      failure = thrown;
      calledOff = true;
    } finally {
      unfinished.decrementAndGet();
    }
  }
}
