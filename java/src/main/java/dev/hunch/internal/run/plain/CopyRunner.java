package dev.hunch.internal.run.plain;

import dev.hunch.internal.buffer.chunk.CannotSpeculate;
import dev.hunch.internal.buffer.chunk.Copy;
import dev.hunch.internal.buffer.chunk.ExpectedWrites;
import dev.hunch.internal.engine.BodyProfile;
import dev.hunch.internal.engine.CopyProfile;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.engine.Progress;
import dev.hunch.internal.engine.Workspace;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.rewrite.Rewrites;
import dev.hunch.internal.run.Round;
import dev.hunch.internal.run.owned.OwnedRounds;
import dev.hunch.internal.run.window.CopyRounds;
import dev.hunch.internal.run.window.CrossCheck;
import dev.hunch.internal.settings.ProtocolName;
import dev.hunch.internal.threads.StackCheck;
import org.jspecify.annotations.Nullable;

/**
 * Runs the rounds of one call that need a copy of the body. For each round it chooses among owned
 * ranges, the read-only variant and the planned copy, and times the choice. Only the caller uses
 * it.
 */
final class CopyRunner {
  private final Engine engine;
  private final Round round;
  private final Workspace workspace;
  private final RunStats stats;
  private final long callStart;
  private final long callEnd;
  private final CopyRounds window;

  /** Made on first use. */
  private @Nullable OwnedRounds owned;

  // These describe the last round.
  private long began;
  private boolean ranVariant;
  private boolean wasMispredicted;

  CopyRunner(
      Engine engine, Round round, Workspace workspace, RunStats stats, long callStart, long callEnd)
      throws CannotSpeculate {
    this.engine = engine;
    this.round = round;
    this.workspace = workspace;
    this.stats = stats;
    this.callStart = callStart;
    this.callEnd = callEnd;
    this.window = new CopyRounds(engine, round, workspace, stats);
    stats.details().notVectorised = engine.whyNoSimdAsDemanded();
  }

  /** The most iterations that the next round in the window should have. */
  long mostIterations() {
    return window.mostIterations();
  }

  /**
   * Runs a round of one iteration in the copy and then in the unchanged body, as {@link CrossCheck}
   * describes. If their writes differ, the body's copies are disabled.
   *
   * @throws IllegalStateException if they differ under {@code hunch.check=on}
   */
  void crossCheck(Rewrites.Fit fit) throws Exception {
    boolean isTest = engine.settings.check();
    ExpectedWrites expected =
        StackCheck.hasRoom()
            ? new CrossCheck(isTest).predict(round, fit, workspace.chunkRun(0, engine.simd()))
            : null;
    long ran = round.profile().runUnchanged(round.body(), round.items, round.from, round.from + 1);
    stats.stoppedEarly = ran < 0;
    stats.limit = isTest ? Limits.CHECKING : stats.limit;
    String missing = expected == null ? null : expected.firstMissing();
    if (missing == null) {
      return;
    }
    if (isTest) {
      throw new IllegalStateException(
          "hunch.check: iteration "
              + round.from
              + " did not write "
              + missing
              + " as its class file does");
    }
    round.profile().disable("the running class did not write " + missing + " as its file does");
  }

  /**
   * Runs the round, and sets {@link Round#kept}.
   *
   * @param ownedCount the round's length if it runs in owned ranges
   * @return how many iterations the caller must then run in order, because a copy met a barrier
   */
  long run(Rewrites.Fit fit, int ownedCount, Progress progress) throws Throwable {
    BodyProfile profile = round.profile();
    ProtocolName protocol = engine.settings.protocol();
    boolean triesVariant =
        protocol.triesReadOnly()
            && (!engine.settings.governor() || profile.copying.variant.wantsAlternative());
    boolean triesOwned =
        (triesVariant && protocol.adapts()) || protocol == ProtocolName.ADDRESS_OWNER;
    if (triesOwned && OwnedRounds.mayServe(engine, profile, fit) && runOwned(fit, ownedCount)) {
      return 0;
    }
    Copy readOnly = triesVariant ? CopyRounds.readOnlyVariant(profile, fit) : null;
    began = System.nanoTime();
    ranVariant = readOnly != null;
    wasMispredicted = false;
    profile.governor.useBuffers(true);
    return window.run(fit, readOnly, progress, round.from - callStart);
  }

  /** Returns whether any iteration took effect. If none did, the round is left as it was. */
  private boolean runOwned(Rewrites.Fit fit, int count) throws Throwable {
    began = System.nanoTime();
    if (owned == null) {
      owned = new OwnedRounds(engine, round, workspace, stats, callStart, callEnd);
    }
    int windowCount = round.count;
    round.count = count;
    ranVariant = true;
    wasMispredicted = !owned.run(fit);
    if (round.kept == 0) {
      round.count = windowCount;
      round.warmth = 0;
      return false;
    }
    if (!wasMispredicted) {
      round.profile().governor.useBuffers(false);
      round.profile().copying.limit = Limits.THREADS;
    }
    return true;
  }

  /**
   * Whether the last round ran in owned ranges and ended early. Its time says nothing of the
   * variant's speed, so it must not be recorded.
   */
  boolean wasMispredicted() {
    return wasMispredicted;
  }

  /**
   * Counts the last round for or against the variant that it ran, and returns its nanoseconds.
   *
   * @param iterations how many took effect, including those that ran in order after a barrier
   * @param checkNanos the round's share of the check that came before it
   */
  long recordTime(long iterations, long checkNanos) {
    long nanos = System.nanoTime() - began + checkNanos;
    CopyProfile copying = round.profile().copying;
    copying.restNanos -= nanos;
    copying.checks.ran(nanos);
    if (round.profile().governor.hasCompared()) {
      copying.throttle.endTurn();
      copying.variant.record(ranVariant, iterations, nanos);
    }
    return nanos;
  }

  /** Drops the references to the user's objects. */
  void release() {
    window.release();
  }
}
