package dev.hunch.internal.run;

import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.attempt.Mode;
import dev.hunch.internal.attempt.PlainView;
import dev.hunch.internal.attempt.Recorder;
import dev.hunch.internal.attempt.Supervisor;
import dev.hunch.internal.buffer.view.BufferPool;
import dev.hunch.internal.engine.BodyProfile;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.journal.AccessProfiles;
import dev.hunch.internal.journal.Journal;
import dev.hunch.internal.journal.ValueProtocol;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.rewrite.footprint.CallCheck;
import dev.hunch.internal.settings.Settings;
import java.util.List;

/**
 * Runs a loop under {@code hunch.check=on}. The caller runs each iteration into a buffer, and then
 * in place. A body that keeps the rules writes the same both times.
 */
public final class CheckedRun {
  private static final int MAX_RESTARTS = 16;

  private final BodyProfile profile;
  private final boolean trusted;
  private final Object body;
  private final Journal journal;
  private final Recorder bufferedWrites;
  private final Recorder realWrites = new Recorder(PlainView::new);
  private final Attempt ahead;
  private final Attempt inPlace = new Attempt(Mode.HEAD, realWrites, Supervisor.NONE);
  private final List<Object> capturedArrays;

  /** Whether the body is safe, and has no code that could change that. */
  private boolean passed;

  private CheckedRun(Engine engine, BodyProfile profile, Object body, BufferPool pool) {
    this.profile = profile;
    this.trusted = engine.settings.sideEffects() == Settings.SideEffects.TRUST;
    this.body = body;
    this.journal =
        new ValueProtocol(new AccessProfiles(), List.of(), engine.simd()).newJournal(pool);
    this.bufferedWrites = new Recorder(journal::of);
    this.ahead = new Attempt(Mode.AHEAD, bufferedWrites, Supervisor.NONE);
    this.capturedArrays = profile.preparation().roots().javaArraysOf(body);
  }

  public static RunStats run(Engine engine, BodyProfile profile, Object body, long from, long to)
      throws Throwable {
    BufferPool pool = new BufferPool(engine.settings.bufferLimit());
    return new CheckedRun(engine, profile, body, pool).run(from, to);
  }

  private RunStats run(long from, long to) throws Throwable {
    Kernels kernels = profile.kernels();
    long began = System.nanoTime();
    long next = from;
    for (; next < to && !inPlace.isStopped(); next++) {
      if (!mayRunTwice(next)) {
        var _ = Driver.run(inPlace, kernels, body, next, next + 1);
        continue;
      }
      long allocations = ahead.allocationLog().allocations();
      boolean comparable = runBuffered(next, kernels);
      boolean allocates = ahead.allocationLog().allocations() != allocations;
      boolean stops = ahead.isStopped();
      ahead.reset();
      refuseCapturedArrays(next, bufferedWrites);
      realWrites.begin();
      var _ = Driver.run(inPlace, kernels, body, next, next + 1);
      refuseCapturedArrays(next, realWrites);
      // A TxHeap hands out other offsets the second time, and they flow into what is written.
      String difference = comparable ? bufferedWrites.differenceFrom(realWrites, !allocates) : null;
      if (difference != null || (comparable && stops != inPlace.isStopped())) {
        throw violation(
            next,
            "ran twice from the same memory and "
                + (difference != null ? difference : "stopped the loop only once")
                + ". It depends on state outside Hunch memory that changes, such as a captured"
                + " counter or random generator");
      }
    }
    RunStats stats = new RunStats();
    stats.iterations = next - from;
    stats.stoppedEarly = inPlace.isStopped();
    stats.elapsedNanos = System.nanoTime() - began;
    stats.limit = Limits.CHECKING;
    return stats;
  }

  /**
   * False while the body waits for a class to be initialised; any other obstacle is a violation.
   */
  private boolean mayRunTwice(long iteration) {
    if (trusted || passed) {
      return true;
    }
    CallCheck check = profile.checkFor(body, null, iteration, 1);
    if (check == null) {
      return false;
    }
    try {
      String obstacle = check.obstacle();
      if (obstacle != null && check.footprint.awaited.isEmpty()) {
        throw violation(iteration, "cannot safely run twice: " + obstacle);
      }
      passed = obstacle == null && !check.footprint.hasIrrevocable;
      return obstacle == null;
    } finally {
      profile.release(check);
    }
  }

  /** Returns whether the iteration ran to its end; one that is irrevocable or throws does not. */
  private boolean runBuffered(long iteration, Kernels kernels) {
    for (int restarts = 0; restarts <= MAX_RESTARTS; restarts++) {
      ahead.reset();
      bufferedWrites.begin();
      journal.begin(0, 0);
      try {
        var _ = Driver.run(ahead, kernels, body, iteration, iteration + 1);
        if (!journal.isStale()) {
          return true;
        }
      } catch (Throwable leftToTheRealRun) {
        var _ = ahead.abandon();
      }
      if (!journal.isOutdated()) {
        break;
      }
    }
    return false;
  }

  private void refuseCapturedArrays(long iteration, Recorder recorder) {
    for (ArrayData written : recorder.writtenArrays()) {
      Object array = written.segment.heapBase().orElse(null);
      if (array != null && capturedArrays.contains(array)) {
        throw violation(
            iteration,
            "writes a wrapped %s that the body has also captured directly, where it would not see those writes; read it through the wrapper"
                .formatted(array.getClass().getSimpleName()));
      }
    }
  }

  private static IllegalStateException violation(long iteration, String what) {
    return new IllegalStateException("hunch.check: iteration " + iteration + " " + what);
  }
}
