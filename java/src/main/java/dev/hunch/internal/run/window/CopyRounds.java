package dev.hunch.internal.run.window;

import dev.hunch.internal.buffer.chunk.AccessSite;
import dev.hunch.internal.buffer.chunk.CannotSpeculate;
import dev.hunch.internal.buffer.chunk.ChunkProtocol;
import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.buffer.chunk.Copy;
import dev.hunch.internal.engine.BodyProfile;
import dev.hunch.internal.engine.CopyProfile;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.engine.Progress;
import dev.hunch.internal.engine.Workspace;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.rewrite.Rewrites;
import dev.hunch.internal.rewrite.Variants;
import dev.hunch.internal.rewrite.plan.Variant;
import dev.hunch.internal.run.Round;
import dev.hunch.internal.settings.ProtocolName;
import dev.hunch.internal.settings.Settings;
import dev.hunch.internal.threads.StackCheck;
import dev.hunch.internal.tuning.ChunkCounts;
import dev.hunch.internal.tuning.Governor;
import dev.hunch.internal.tuning.WarmUp;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Plans and runs the rounds of one call in which workers run a copy of the body ahead of the
 * caller.
 *
 * <p>A barrier, an exception and a failed guard all end a round in the same way. The caller commits
 * the iterations before it. Once the workers have left, it runs that iteration in the unchanged
 * body.
 */
public final class CopyRounds {
  private static final long UNGOVERNED_ROUND_NANOS = 20_000_000;

  /**
   * A round that meets a barrier within this many iterations for each thread was not worth running.
   */
  private static final int WORTHWHILE_ITERATIONS = 2;

  /**
   * Rounds grow by this factor after a barrier. A check takes longer the more iterations it covers,
   * and a barrier wastes the rest of it.
   */
  private static final int GROWTH = 4;

  /** After this many chunks in a row with no tracked read, the write-only variant runs. */
  private static final int WRITE_ONLY_CHUNKS = 16;

  private final Engine engine;
  private final Round round;
  private final Workspace workspace;
  private final RunStats stats;
  private final ChunkProtocol protocol;

  private long mostIterations = Integer.MAX_VALUE;
  private long inOrder = 1;

  public CopyRounds(Engine engine, Round round, Workspace workspace, RunStats stats)
      throws CannotSpeculate {
    this.protocol = workspace.protocol(engine.settings, engine.simd());
    this.engine = engine;
    this.round = round;
    this.workspace = workspace;
    this.stats = stats;
  }

  /** How long the next round should be at most. */
  public long mostIterations() {
    return mostIterations;
  }

  /** The variant for the groups that the body rarely writes; null if there is none yet. */
  public static @Nullable Copy readOnlyVariant(BodyProfile profile, Rewrites.Fit fit) {
    Variants variants = Objects.requireNonNull(fit.variants());
    BitSet groups = profile.copying.rareWrites.groupsOf(variants);
    if (groups == null) {
      return null;
    }
    profile.requestVariant(variants, new Variant(Variant.Kind.READ_ONLY, groups));
    return variants.readOnly(groups);
  }

  /**
   * Runs the round, or its iterations up to a barrier.
   *
   * @param readOnly a variant to run in place of the planned copy, or null. Under a protocol only
   *     the head runs it.
   * @param done how many iterations of the call came before it
   * @return how many iterations the caller must then run in order
   */
  public long run(Rewrites.Fit fit, @Nullable Copy readOnly, Progress progress, long done)
      throws Exception {
    if (!StackCheck.hasRoom()) {
      return round.count;
    }
    CopyJob.Plan plan = plan(fit, readOnly);
    ChunkProtocol roundProtocol = plan.isWriteOnly() ? ChunkProtocol.NONE : protocol;
    CopyJob job = new CopyJob(plan, round, workspace, roundProtocol, engine.simd());
    Head head = new Head(round, job, stats, progress);
    long began = System.nanoTime();
    roundProtocol.beginRound(plan.copy(), fit.fixed());
    engine.workers().offer(job);
    try {
      if (job.plan.isUngoverned() && stats.speculativeIterations == 0) {
        job.holdBack(engine.workers());
      }
      head.run(done);
    } finally {
      engine.workers().finish(job);
      job.end();
    }
    account(job, head, System.nanoTime() - began);
    return afterRound(head.isAtBarrier);
  }

  /** The variant for a body that has stopped reading what its protocol tracks; otherwise null. */
  private @Nullable Copy writeOnlyVariant(Rewrites.Fit fit) {
    if (round.profile().copying.writeOnlyChunks < WRITE_ONLY_CHUNKS || !fit.allowsOriginal()) {
      return null;
    }
    Copy planned = Objects.requireNonNull(fit.copy());
    Variants variants = Objects.requireNonNull(fit.variants());
    for (AccessSite site : planned.sites()) {
      if (site.storage().hasProtocol()) {
        round.profile().requestVariant(variants, Variant.WRITE_ONLY);
        return variants.writeOnly();
      }
    }
    return planned;
  }

  private CopyJob.Plan plan(Rewrites.Fit fit, @Nullable Copy readOnly) {
    Settings settings = engine.settings;
    Governor governor = round.profile().governor;
    double cost = governor.sequentialCost();
    long chunkSize =
        settings.chunk() == Settings.AUTO_CHUNK
            ? round.profile().copying.sizer.size(cost, round.count, engine.threads)
            : settings.chunk();
    CopyProfile copying = round.profile().copying;
    Copy writeOnly = writeOnlyVariant(fit);
    Copy planned = Objects.requireNonNull(fit.copy());
    Copy variant = writeOnly != null ? writeOnly : Objects.requireNonNullElse(readOnly, planned);
    // Neither a protocol nor a read-only variant would see the writes of the unchanged body.
    boolean headCopies =
        readOnly != null
            || (writeOnly == null && !protocol.equals(ChunkProtocol.NONE))
            || !fit.allowsOriginal()
            || (writeOnly == null && settings.governor() && copying.headCopies.wantsAlternative());
    return new CopyJob.Plan(
        fit,
        // A protocol must see every load of a worker. Those of the head cannot be wrong.
        readOnly != null && !protocol.equals(ChunkProtocol.NONE) ? planned : variant,
        headCopies ? variant : null,
        writeOnly != null,
        headCopies ? copying.besideCopy : copying.besideOriginal,
        engine.threads,
        (int) Math.min(chunkSize, ChunkRun.MAX_ITERATIONS),
        cost,
        settings.governor() ? governor.costToBeat() : Double.POSITIVE_INFINITY,
        settings.governor() ? 2 * governor.episodeNanos() : UNGOVERNED_ROUND_NANOS,
        !settings.governor());
  }

  private void account(CopyJob job, Head head, long nanos) {
    CopyJob.Plan plan = job.plan;
    CopyProfile copying = round.profile().copying;
    ChunkCounts counts = head.counts();
    stats.speculativeIterations += counts.speculativeIterations();
    if (engine.settings.hasForcedProtocol() && counts.speculativeIterations() > 0) {
      ProtocolName name = engine.settings.protocol();
      if (name == ProtocolName.ADDRESS_OWNER) {
        stats.details().lackedRanges = true;
      } else {
        stats.details().protocol = Settings.spell(name);
      }
    }
    // While the JIT has the other cores, a round says nothing of what the workers can do.
    long worked = job.workedNanos();
    boolean isStarved = 2 * worked < nanos && 4 * counts.speculativeIterations() < round.kept;
    if (isStarved) {
      round.profile().governor.ranStarved(nanos);
    }
    round.warmth = isStarved ? 0 : counts.warmth() + WarmUp.weighTime(worked);
    if (plan.isWriteOnly()) {
      stats.details().assumedWriteOnly |= counts.speculativeIterations() > 0;
    } else if (plan.isReadOnly()) {
      stats.details().assumedReadOnly |= counts.speculativeIterations() > 0;
    } else if (plan.isHeadReadOnly()) {
      stats.details().headAssumedReadOnly |= counts.speculativeIterations() > 0;
    } else if (round.profile().governor.hasCompared()) {
      copying.headCopies.record(plan.headCopies(), Math.max(1, round.kept), nanos);
    }
    copying.sizer.record(plan.chunkSize(), head.retired(), counts);
    String limit = copying.sizer.squashesOften() ? Limits.DEPENDENT : Limits.THREADS;
    copying.limit =
        head.barrier != null ? head.barrier : counts.overflows() > 0 ? Limits.BUFFERS : limit;
  }

  private long afterRound(boolean isAtBarrier) {
    long worthwhile = (long) WORTHWHILE_ITERATIONS * engine.threads;
    if (!isAtBarrier) {
      mostIterations = Math.min(Integer.MAX_VALUE, GROWTH * mostIterations);
      return 0;
    }
    mostIterations = GROWTH * Math.max(round.kept, GROWTH * worthwhile);
    // While barriers are frequent, the caller runs ever more iterations in order after each.
    inOrder = round.kept < worthwhile ? Math.min(2 * inOrder, Integer.MAX_VALUE) : 1;
    return Math.max(1, inOrder / GROWTH);
  }

  /** Drops the references to the user's objects. */
  public void release() {
    stats.details().protocolStatistics = protocol.drainStatistics();
    workspace.releaseChunkRuns();
  }
}
