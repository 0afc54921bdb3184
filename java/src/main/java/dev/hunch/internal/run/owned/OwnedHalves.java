package dev.hunch.internal.run.owned;

import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.Initialisers;
import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.buffer.chunk.Ownable;
import dev.hunch.internal.buffer.chunk.OwnedRun;
import dev.hunch.internal.engine.BodyProfile;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.engine.Workspace;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.rewrite.OwnedCopies;
import dev.hunch.internal.rewrite.Rewrites;
import dev.hunch.internal.rewrite.Variants;
import dev.hunch.internal.rewrite.plan.Variant;
import dev.hunch.internal.threads.StackCheck;
import dev.hunch.internal.tuning.ranges.CellSet;
import dev.hunch.internal.tuning.ranges.Predictor;
import dev.hunch.internal.tuning.ranges.Sample;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs the outermost {@code inOrder} calls of one region with each block in ranges of its own. Only
 * the caller uses it.
 *
 * <p>To learn the ranges, the caller runs both blocks in turn, each owning all of every memory, and
 * notes which cells they write. In later calls of the region a worker runs the second beside the
 * first.
 */
public final class OwnedHalves implements ChunkRun.Monitor {
  /** The {@code inOrder} calls of a region are told apart by their order in it, up to this many. */
  private static final int PLACES = 256;

  /** Shorter blocks cannot repay the saving and the hand-off. */
  private static final long SHORTEST_NANOS = 40_000;

  // A cold copy is stopped after this many times the region's time in order, but no sooner than the
  // least time-out.
  private static final double MOST_LAG = 2;
  private static final long LEAST_TIMEOUT_NANOS = 10_000_000;

  /** The calls of {@code inOrder} inside the blocks that have taken effect. */
  public long innerCalls;

  /** How many blocks, with those inside them, ran ahead and were kept. */
  private long speculativeBlocks;

  private long squashes;
  private long parallelNanos;
  private long bufferBytes;

  /** Whether a copy has run at all. */
  public boolean hasRun;

  private final Engine engine;
  private final BodyProfile region;
  private final Predictor predictor;
  private final boolean governed;

  private int calls;

  // Written by the caller before it offers a job, which publishes them.
  private long began;
  private double timeoutNanos;

  public OwnedHalves(Engine engine, BodyProfile region) {
    this.engine = engine;
    this.region = region;
    this.predictor = region.copying.predictor;
    this.governed = engine.settings.governor();
  }

  /** Returns how many of the two blocks have taken effect. */
  public int run(Object first, Object second) {
    int place = calls++ & Integer.MAX_VALUE;
    if ((governed && predictor.isResting()) || !StackCheck.hasRoom()) {
      return 0;
    }
    began = System.nanoTime();
    Half one = prepare(first);
    Half other = prepare(second);
    if (one == null || other == null) {
      return 0;
    }
    List<Ownable> matched = other.matching(one);
    if (matched == null || Initialisers.isRunning()) {
      predictor.foundNoRanges(System.nanoTime() - began);
      return 0;
    }
    double inOrder = region.governor.sequentialCost() * (double) region.lastBlocks;
    timeoutNanos =
        governed && inOrder > 0
            ? Math.max(LEAST_TIMEOUT_NANOS, MOST_LAG * inOrder)
            : Double.POSITIVE_INFINITY;
    hasRun = true;
    long key = keyOf(place, one);
    Workspace workspace = engine.workspaces().borrow();
    OwnedRun mine = new OwnedRun(workspace.chunkRun(0, engine.simd()));
    OwnedRun theirs = new OwnedRun(workspace.chunkRun(Workspace.POOLS_PER_THREAD, engine.simd()));
    try {
      CellSet[] earlier = predicted(one, key, one.copies().memories);
      CellSet[] later = predicted(other, key + 1, matched);
      return earlier == null || later == null
          ? learn(one, other, matched, mine, key)
          : runSideBySide(
              one, earlier, mine, new SecondHalf(other, theirs, matched, later, this), theirs);
    } finally {
      mine.release();
      theirs.release();
      workspace.releaseChunkRuns();
      bufferBytes = workspace.heldBytes();
      engine.workspaces().giveBack(workspace);
    }
  }

  /** Adds its counts to a call's stats, except for {@link #innerCalls}. */
  public void addTo(RunStats stats) {
    stats.speculativeIterations += speculativeBlocks;
    stats.squashes += squashes;
    stats.parallelNanos += parallelNanos;
    stats.bufferBytes = Math.max(stats.bufferBytes, bufferBytes);
    if (speculativeBlocks > 0) {
      stats.limit = engine.threads > 2 ? Limits.TWO_HALVES : Limits.THREADS;
      stats.details().ownedRanges = true;
    } else if (hasRun && stats.limit.equals(Limits.NO_FORKS)) {
      stats.limit = Limits.NEW;
    }
  }

  /** Null if the block cannot run in owned ranges, or its copies are not ready. */
  private @Nullable Half prepare(Object block) {
    BodyProfile profile = engine.profileOf(block, BodyKind.BLOCK);
    if (!profile.isPrepared()) {
      profile.prepareSoon(block, null);
    }
    Rewrites.Fit fit = profile.isPrepared() ? profile.copyFor(block, null, 0, 1) : null;
    if (fit == null) {
      return null;
    }
    Variants variants = fit.variants();
    if (fit.obstacle() == null && variants != null && variants.writesOnlyOwnables) {
      BitSet all = new BitSet();
      for (Ownable ownable : variants.ownables) {
        all.set(ownable.fixed());
      }
      region.requestVariant(variants, new Variant(Variant.Kind.OWNED, all));
      OwnedCopies copies = variants.owned(all);
      if (copies == null || copies.fit(block, null, 0, 1)) {
        return copies == null ? null : new Half(block, copies, fit.fixed());
      }
    }
    predictor.foundNoRanges(System.nanoTime() - began);
    return null;
  }

  /** What a half wrote when it was last recorded; null if that is not known, or does not fit. */
  private CellSet @Nullable [] predicted(Half half, long key, List<Ownable> memories) {
    Sample sample = predictor.sample(predictor, key);
    CellSet[] whole = half.whole(memories);
    boolean fits = sample != null && sample.cells().length == whole.length;
    for (int i = 0; sample != null && fits && i < whole.length; i++) {
      fits = sample.cells()[i].end() <= whole[i].end();
    }
    return sample != null && fits ? sample.cells() : null;
  }

  /**
   * The key of a call's ranges. It depends on the block and on the size of its memory, since the
   * ranges do.
   */
  private static long keyOf(int place, Half first) {
    Ownable memory = first.copies().memories.getFirst();
    long length = memory.lengthOf(first.fixed()[memory.fixed()]);
    return 2 * (place % PLACES + PLACES * (31 * length + first.copies().hashCode()));
  }

  private int learn(Half one, Half other, List<Ownable> matched, OwnedRun run, long key) {
    // The halves run in turn, and each may take as long as it would beside the other.
    timeoutNanos *= 2;
    CellSet[] earlier = runAndRecord(one, one.copies().memories, run);
    CellSet[] later = earlier == null ? null : runAndRecord(other, matched, run);
    long nanos = System.nanoTime() - began;
    if (earlier == null || later == null) {
      giveUp(nanos);
      return earlier == null ? 0 : 1;
    }
    if (!areApart(earlier, later) || (governed && nanos < 2 * SHORTEST_NANOS)) {
      predictor.foundNoRanges(nanos);
    } else {
      predictor.remember(predictor, key, Sample.of(earlier));
      predictor.remember(predictor, key + 1, Sample.of(later));
    }
    return 2;
  }

  private static boolean areApart(CellSet[] earlier, CellSet[] later) {
    boolean apart = true;
    for (int i = 0; i < earlier.length; i++) {
      apart &= earlier[i].isApartFrom(later[i]);
    }
    return apart;
  }

  /** Runs a half in its turn, and returns what it wrote; null if it has had no effect. */
  private CellSet @Nullable [] runAndRecord(Half half, List<Ownable> memories, OwnedRun run) {
    run.release();
    if (!half.run(run, memories, half.whole(memories), this)) {
      run.restore();
      return null;
    }
    innerCalls += run.inOrderCalls();
    CellSet[] written = new CellSet[memories.size()];
    for (int i = 0; i < written.length; i++) {
      long[] bounds = run.writtenOf(memories.get(i));
      written[i] = CellSet.of(bounds[0], bounds[1]);
    }
    return written;
  }

  private int runSideBySide(
      Half one, CellSet[] ranges, OwnedRun mine, SecondHalf second, OwnedRun theirs) {
    if (!areApart(ranges, second.ranges)) {
      giveUp(0);
      return 0;
    }
    boolean isKept = false;
    boolean wasTaken;
    engine.workers().offer(second);
    try {
      if (!governed) {
        engine.workers().holdBack(second, () -> !second.isTaken.get());
      }
      isKept = one.run(mine, one.copies().memories, ranges, this);
    } finally {
      second.isCancelled = !isKept;
      wasTaken = !second.isTaken.compareAndSet(false, true);
      engine.workers().finish(second);
      if (!isKept) {
        mine.restore();
      }
      if (!isKept || !second.hasSucceeded) {
        theirs.restore();
      }
    }
    long nanos = System.nanoTime() - began;
    parallelNanos += nanos;
    innerCalls += isKept ? mine.inOrderCalls() : 0;
    if (isKept && second.hasSucceeded) {
      innerCalls += theirs.inOrderCalls();
      speculativeBlocks += 1 + theirs.inOrderCalls();
      predictor.predictedRight();
      return 2;
    }
    if (!isKept || wasTaken) {
      squashes++;
      giveUp(nanos);
    }
    return isKept ? 1 : 0;
  }

  private void giveUp(long lostNanos) {
    if (isAbandoned()) {
      predictor.ranCold(lostNanos);
    } else {
      predictor.mispredicted(lostNanos);
    }
  }

  @Override
  public boolean isViable(boolean mustBeSure) {
    return !isAbandoned();
  }

  @Override
  public boolean isAbandoned() {
    return System.nanoTime() - began > timeoutNanos;
  }
}
