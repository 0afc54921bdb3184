package dev.hunch.internal.run.owned;

import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.engine.BodyProfile;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.engine.Workspace;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.rewrite.OwnedCopies;
import dev.hunch.internal.rewrite.Rewrites;
import dev.hunch.internal.rewrite.Variants;
import dev.hunch.internal.rewrite.plan.Variant;
import dev.hunch.internal.run.Round;
import dev.hunch.internal.settings.ProtocolName;
import dev.hunch.internal.settings.Settings;
import dev.hunch.internal.threads.StackCheck;
import dev.hunch.internal.tuning.WarmUp;
import dev.hunch.internal.tuning.ranges.Layout;
import dev.hunch.internal.tuning.ranges.Predictor;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs the rounds of one call in owned ranges, where it can predict them. Only the caller uses it.
 */
public final class OwnedRounds {
  /** Logging costs too little to matter in a body that works for longer than this on each byte. */
  private static final double MOST_NANOS_PER_LOGGED_BYTE = 4;

  private static final double STRIP_NANOS = 20_000;
  private static final int LONGEST_STRIP = 1 << 12;

  private final Engine engine;
  private final Round round;
  private final Workspace workspace;
  private final RunStats stats;
  private final long callStart;
  private final long callEnd;

  /** With the governor off there are no rests, and a call gets only one misprediction. */
  private boolean hasGivenUp;

  public OwnedRounds(
      Engine engine,
      Round round,
      Workspace workspace,
      RunStats stats,
      long callStart,
      long callEnd) {
    this.engine = engine;
    this.round = round;
    this.workspace = workspace;
    this.stats = stats;
    this.callStart = callStart;
    this.callEnd = callEnd;
  }

  /**
   * Whether to try owned ranges: {@code hunch.protocol} asks for them, or the body logs enough in
   * the window to gain from them.
   */
  public static boolean mayServe(Engine engine, BodyProfile profile, Rewrites.Fit fit) {
    double bytes =
        engine.settings.protocol() == ProtocolName.ADDRESS_OWNER
            ? Double.POSITIVE_INFINITY
            : profile.copying.sizer.bytesPerIteration();
    return bytes > 0
        && !Objects.requireNonNull(fit.variants()).ownables.isEmpty()
        && (!engine.settings.governor()
            || (profile.governor.sequentialCost() < MOST_NANOS_PER_LOGGED_BYTE * bytes
                && !profile.copying.predictor.isResting()));
  }

  /**
   * Runs the round, or a first part of it, unless it finds no ranges to own.
   *
   * @return whether it ran with no misprediction
   */
  public boolean run(Rewrites.Fit fit) throws Throwable {
    long began = System.nanoTime();
    Predictor predictor = round.profile().copying.predictor;
    double cost =
        engine.settings.governor() ? round.profile().governor.sequentialCost() : Double.NaN;
    round.count = Math.min(round.count, predictor.mostIterations());
    if (hasGivenUp
        || round.count < 2
        || !Layout.fits(round.count, engine.threads, cost)
        || !StackCheck.hasRoom()) {
      return false;
    }
    RangeSampler sampler =
        new RangeSampler(round, fit, workspace.chunkRun(0, engine.simd()), callEnd);
    Layout layout = layOut(Objects.requireNonNull(fit.variants()), sampler, cost);
    if (layout == null) {
      // The short tail of a call may have only edge tiles, and says nothing of a whole round.
      boolean isShortTail =
          round.from + round.count == callEnd && round.count < round.from - callStart;
      if (!isShortTail) {
        decline(began);
      }
      return false;
    }
    OwnedCopies copies = copiesFor(layout, fit);
    if (copies == null) {
      return false;
    }
    if (!copies.fit(round.body(), round.items, round.from, round.count)) {
      decline(began);
      return false;
    }
    int strip =
        Math.clamp(
            Double.isNaN(cost) ? engine.settings.chunk() : (long) (STRIP_NANOS / cost),
            1,
            LONGEST_STRIP);
    boolean mayBeCold = engine.settings.governor() && !round.profile().governor.isWarm();
    double costToBeat = mayBeCold ? cost : Double.POSITIVE_INFINITY;
    OwnedJob job = new OwnedJob(round, layout, copies, fit.fixed(), strip, costToBeat, chunkRuns());
    long offered = System.nanoTime();
    try {
      job.runAsCaller(engine.workers(), !engine.settings.governor());
    } finally {
      for (Partition partition : job.partitions) {
        partition.run.release();
      }
    }
    stats.serialNanos += offered - began + job.serialNanos;
    return account(job, began, offered);
  }

  private void decline(long began) {
    hasGivenUp = !engine.settings.governor();
    round.profile().copying.predictor.foundNoRanges(System.nanoTime() - began);
  }

  private @Nullable Layout layOut(Variants plan, RangeSampler sampler, double cost) {
    Predictor predictor = round.profile().copying.predictor;
    Layout layout = predictor.lastLayout(plan);
    if (layout == null || !layout.serves(round.from, round.count, sampler, predictor)) {
      layout = Layout.of(round.from, round.count, engine.threads, cost, sampler, predictor);
      predictor.remember(plan, layout);
    }
    return layout;
  }

  private @Nullable OwnedCopies copiesFor(Layout layout, Rewrites.Fit fit) {
    Variants variants = Objects.requireNonNull(fit.variants());
    round.profile().requestVariant(variants, new Variant(Variant.Kind.OWNED, layout.owned));
    return variants.owned(layout.owned);
  }

  private ChunkRun[] chunkRuns() {
    ChunkRun[] runs = new ChunkRun[engine.threads];
    for (int rank = 0; rank < runs.length; rank++) {
      runs[rank] = workspace.chunkRun(rank * Workspace.POOLS_PER_THREAD, engine.simd());
    }
    return runs;
  }

  private boolean account(OwnedJob job, long began, long offered) {
    Predictor predictor = round.profile().copying.predictor;
    Partition[] partitions = job.partitions;
    int kept = job.kept();
    round.kept = kept == 0 ? 0 : partitions[kept - 1].next;
    round.warmth = WarmUp.ROUND;
    stats.stoppedEarly = kept > 0 && partitions[kept - 1].run.isStopped();
    int ahead = Math.max(0, round.kept - job.layout.startOf(1));
    stats.speculativeIterations += ahead;
    stats.details().ownedRanges |= ahead > 0;
    if (engine.settings.hasForcedProtocol() && ahead > 0) {
      stats.details().protocol = Settings.spell(engine.settings.protocol());
    }
    if (round.kept == round.count) {
      double[] speeds = new double[kept];
      for (int number = 0; number < kept; number++) {
        double iterations = partitions[number].next - job.layout.startOf(number);
        speeds[number] = iterations / (double) Math.max(1, partitions[number].endNanos - offered);
      }
      predictor.predictedRight();
      if (round.profile().governor.hasCompared()) {
        predictor.balance(speeds);
      }
      return true;
    }
    if (kept > 0 && !partitions[kept - 1].isComplete() && !stats.stoppedEarly) {
      // The partition stopped early because its code was cold. That is for the governor to judge.
      return true;
    }
    hasGivenUp = !engine.settings.governor();
    stats.squashes += stats.stoppedEarly ? 0 : 1;
    if (!stats.stoppedEarly && partitions[job.keepable()].lackedRoom) {
      predictor.overflowed(round.count, System.nanoTime() - began);
    } else {
      predictor.mispredicted(System.nanoTime() - began);
    }
    return false;
  }
}
