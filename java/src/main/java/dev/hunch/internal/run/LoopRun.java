package dev.hunch.internal.run;

import dev.hunch.internal.engine.BodyProfile;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.engine.Progress;
import dev.hunch.internal.report.Events;
import dev.hunch.internal.report.FallbackEvent;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.rewrite.footprint.CallCheck;
import dev.hunch.internal.tuning.Governor;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs one call of an ordered loop as a series of steps. Each is a sequential slice on the caller,
 * or a parallel episode.
 */
public abstract class LoopRun {
  /** A slice is at most this many times the one before, in case early iterations were cheap. */
  private static final int SLICE_GROWTH = 16;

  /** After a refusal the loop runs in order for this many times as long as the check took. */
  protected static final int REST_AFTER_REFUSAL = 200;

  private static final int REST_FOR_ANALYSIS = 4;

  protected final Engine engine;
  protected final Progress progress = new Progress();

  // These describe the call, and only the caller touches them.
  protected RunStats stats = new RunStats();
  protected @Nullable Object @Nullable [] items;
  protected long from;
  protected long to;
  protected long next;
  private @Nullable BodyProfile profile;
  private @Nullable Object body;
  private long lastSlice;
  private long inOrderUntil;
  private long slicedIterations;
  private long slicedNanos;

  // Why the call has fallen back to the caller, and the event that lasts until it runs ahead again.
  private String fallbackReason = "";
  private @Nullable FallbackEvent fallback;

  /** Whether the last check found that a class is yet to be analysed or initialised. */
  protected boolean awaitsClass;

  /** Why nothing more of this call can run ahead, once that is known. */
  protected @Nullable String obstacle;

  protected LoopRun(Engine engine) {
    this.engine = engine;
  }

  /** Runs iterations on the caller alone, and returns the first that it did not run. */
  protected abstract long runInOrder(long start, long end) throws Throwable;

  /** Runs some iterations in parallel, unless it finds that it may not. */
  protected abstract void runEpisode() throws Throwable;

  /** What limited the episodes; {@link Limits#THREADS} if nothing did. */
  protected abstract String limitOfSpeculation();

  /** Gives back what the episodes borrowed. */
  protected abstract void finish();

  /** Counts a slice towards having the body prepared. */
  protected void ranUnprepared(long nanos) {
    profile().ranUnprepared(body(), items, nanos);
  }

  protected final BodyProfile profile() {
    return Objects.requireNonNull(profile);
  }

  protected final Object body() {
    return Objects.requireNonNull(body);
  }

  /**
   * Whether a call is so short that timing it would slow it. Some short calls are still timed, to
   * notice when the body becomes slower.
   */
  protected static boolean runsUntimed(Engine engine, BodyProfile profile, long from, long to) {
    Governor governor = profile.governor;
    // A body with a Tx is copied once it has run for long enough, so until then each call counts.
    return to - from > 0
        && engine.settings.governor()
        && (!profile.kind.hasTx || (profile.isPrepared() && to - from > SLICE_GROWTH))
        && governor.isShort(to - from)
        && !governor.isDueForTiming();
  }

  protected static RunStats untimed(
      Engine engine, BodyProfile profile, long iterations, boolean stopped) {
    RunStats stats = new RunStats();
    stats.iterations = iterations;
    stats.stoppedEarly = stopped;
    String obstacle = engine.obstacle != null ? engine.obstacle : profile.refusal;
    stats.limit = obstacle != null ? obstacle : Limits.SHORT;
    return stats;
  }

  /**
   * Runs the loop from {@code start} to {@code end}. The iterations before {@code resume} have
   * already run.
   */
  protected final RunStats run(
      BodyProfile newProfile,
      Object newBody,
      @Nullable Object @Nullable [] newItems,
      long start,
      long resume,
      long end)
      throws Throwable {
    profile = newProfile;
    body = newBody;
    items = newItems;
    from = start;
    to = end;
    next = resume;
    inOrderUntil = start;
    lastSlice = 0;
    slicedIterations = 0;
    slicedNanos = 0;
    obstacle = engine.obstacle;
    stats = new RunStats();
    progress.set(next - from);
    engine.runningLoops.watch(progress);
    try {
      runSteps(newProfile);
      engine.startLoggingIfDue();
    } finally {
      engine.runningLoops.unwatch(progress);
      finish();
      endFallback();
      profile = null;
      body = null;
      items = null;
    }
    stats.iterations = next - from;
    return stats;
  }

  private void runSteps(BodyProfile known) throws Throwable {
    long start = next;
    long began = System.nanoTime();
    long now = began;
    while (next < to && !stats.stoppedEarly) {
      boolean wasEpisode = step(known);
      progress.set(next - from);
      long before = now;
      now = System.nanoTime();
      stats.parallelNanos += wasEpisode ? now - before : 0;
    }
    stats.elapsedNanos = now - began;
    // With the governor off, slices run only exceptional iterations, which say nothing of the
    // others.
    double cost = engine.settings.governor() ? known.governor.sequentialCost() : Double.NaN;
    long inEpisodes = next - start - slicedIterations;
    // The last slices may have run before the JIT compiled the body, and would promise too much.
    double most = (double) engine.threads * (double) stats.parallelNanos;
    stats.sequentialNanos =
        (double) slicedNanos + (inEpisodes == 0 ? 0 : Math.min(inEpisodes * cost, most));
  }

  /** Runs a slice or an episode, and returns whether it was an episode. */
  private boolean step(BodyProfile known) throws Throwable {
    Governor governor = known.governor;
    boolean governed = engine.settings.governor();
    String refusal = known.refusal;
    if (!known.isPrepared()) {
      String unready = governor.isShort(to - from) ? Limits.SHORT : Limits.NEW;
      stats.limit = obstacle != null ? obstacle : unready;
      ranUnprepared(runSlice());
    } else if (obstacle != null) {
      stats.limit = obstacle;
      runSlice();
    } else if (next < inOrderUntil) {
      runSlice();
    } else if (refusal != null && known.restNanos > 0 && (governed || next != from)) {
      stats.limit = refusal;
      known.restNanos -= runSlice();
    } else if (remaining() == 1 || (governed && governor.isShort(remaining()))) {
      stats.limit = next == from ? (refusal != null ? refusal : Limits.SHORT) : stats.limit;
      runSlice();
    } else if (governed && !governor.wantsParallel()) {
      stats.limit = refusal != null ? refusal : measuredLimit();
      runSlice();
    } else if (governed && engine.workers().isSaturated()) {
      stats.limit = Limits.BUSY;
      runSlice();
    } else {
      obstacle = known.whyOutdated();
      if (obstacle == null) {
        runEpisode();
        return true;
      }
    }
    return false;
  }

  /** Runs and times a slice on the caller, and returns its nanoseconds. */
  private long runSlice() throws Throwable {
    long size = profile().governor.sliceSize();
    if (lastSlice > 0) {
      size = Math.min(size, lastSlice * SLICE_GROWTH);
    }
    long start = next;
    long began = System.nanoTime();
    next = runInOrder(next, remaining() / 2 < size ? to : next + size);
    long nanos = System.nanoTime() - began;
    lastSlice = next - start;
    slicedIterations += lastSlice;
    slicedNanos += nanos;
    record(false, lastSlice, nanos);
    return nanos;
  }

  /**
   * A check of the next {@code count} iterations, which the caller must release. It is null, and
   * the episode refused, while the body is being analysed with objects of new classes.
   */
  protected final @Nullable CallCheck check(int count, long began) {
    CallCheck check = profile().checkFor(body(), items, next, count);
    awaitsClass = check == null || !check.footprint.awaited.isEmpty();
    if (check == null) {
      refuse(Limits.NEW, began);
    }
    return check;
  }

  /**
   * Gives up the episode that started at {@code began}. After a rest the body is checked again,
   * since a later call may differ.
   */
  protected final void refuse(String why, long began) {
    BodyProfile known = profile();
    fallBack(why);
    // With the governor off, the loop must run ahead as soon as a class that it needs is ready.
    boolean rests = engine.settings.governor() || !awaitsClass;
    // The analysis will be done soon, and until then no check is made.
    int restFactor = why.equals(Limits.NEW) ? REST_FOR_ANALYSIS : REST_AFTER_REFUSAL;
    known.refuse(why, rests ? restFactor * (System.nanoTime() - began) : 0);
    stats.limit = why;
    keepInOrderUntil(next + 1);
  }

  protected final void keepInOrderUntil(long iteration) {
    inOrderUntil = iteration;
  }

  /**
   * Tells the governor of an episode that ran from {@code start} to {@link #next}.
   *
   * @param warmth what the episode counts for in the JIT's warm-up, as {@code WarmUp} weighs it
   */
  protected final void ranEpisode(long start, long warmth, long nanos) {
    BodyProfile known = profile();
    endFallback();
    known.accept();
    known.governor.ranAhead(warmth);
    if (start == from && next == to) {
      known.governor.ranWholeCall(nanos);
    }
    record(true, next - start, nanos);
    stats.limit = engine.settings.governor() ? measuredLimit() : limitOfSpeculation();
  }

  private void record(boolean inParallel, long iterations, long nanos) {
    Governor governor = profile().governor;
    boolean hasLostProbe = governor.record(inParallel, iterations, nanos);
    profile().copying.throttle.ran(nanos, governor.sequentialCost());
    if (hasLostProbe && engine.settings.governor()) {
      fallBack(measuredLimit());
    }
  }

  private void fallBack(String why) {
    if (fallback == null || !why.equals(fallbackReason)) {
      endFallback();
      fallback = Events.fallbackBegins();
      fallbackReason = why;
    }
  }

  private void endFallback() {
    Events.fallbackEnds(fallback, body(), fallbackReason);
    fallback = null;
  }

  private String measuredLimit() {
    String limit = limitOfSpeculation();
    if (!limit.equals(Limits.THREADS)) {
      return limit;
    }
    Governor governor = profile().governor;
    String noGain = governor.usesBuffers() ? Limits.LIGHT : Limits.NO_GAIN;
    return !governor.hasCompared() ? Limits.NEW : governor.parallelWins() ? limit : noGain;
  }

  /**
   * The iterations that are left, at most {@code Long.MAX_VALUE}: the whole range of a {@code long}
   * has more.
   */
  protected final long remaining() {
    long count = to - next;
    return count < 0 ? Long.MAX_VALUE : count;
  }
}
