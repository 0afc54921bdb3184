package dev.hunch.internal.run.hardware;

import dev.hunch.internal.atomic.hardware.Downcalls;
import dev.hunch.internal.atomic.hardware.Hardware;
import dev.hunch.internal.atomic.hardware.Outcome;
import dev.hunch.internal.engine.BodyProfile;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.engine.HardwareProfile;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.rewrite.footprint.Access;
import dev.hunch.internal.rewrite.footprint.CallCheck;
import dev.hunch.internal.rewrite.footprint.Footprint;
import dev.hunch.internal.run.Round;
import dev.hunch.internal.settings.Settings;
import dev.hunch.internal.threads.StackCheck;
import dev.hunch.internal.tuning.Governor;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides which rounds of one call run in hardware, and which in software. A <i>dry run</i> runs a
 * chunk's code with no transaction, so that the JIT compiles it.
 */
public final class HardwareRounds {
  /** Why a chunk can abort. */
  static final List<Outcome> CAUSES =
      List.of(
          Outcome.CONFLICT, Outcome.CAPACITY, Outcome.ORDER, Outcome.OTHER, Outcome.UNSUPPORTED);

  /**
   * A round has at most this many chunks. Any of them may end it, and the rest is then checked
   * again.
   */
  private static final int MOST_CHUNKS = 4096;

  /**
   * A round that fails after this many commits counts as a success: the cause was chance, such as
   * an interrupt.
   */
  private static final int CHUNKS_OF_A_SUCCESS = 8;

  private final Engine engine;
  private final HardwareProfile hardwareProfile;
  private final RunStats stats;
  private final Governor governor;
  private int chunkSize = 1;

  /** Whether the last round has failed, so that software takes the next. */
  private boolean hasFailed;

  public HardwareRounds(
      Engine engine, BodyProfile profile, HardwareProfile hardwareProfile, RunStats stats) {
    this.engine = engine;
    this.hardwareProfile = hardwareProfile;
    this.stats = stats;
    this.governor = profile.governor;
  }

  /** Throws if a loop that has yet to start is sure to run in software. */
  public static void require(
      Engine engine, BodyProfile profile, Object body, @Nullable Object items, long from) {
    String why = engine.obstacle != null ? engine.obstacle : profile.whyOutdated();
    CallCheck check = why == null ? profile.checkFor(body, items, from, 1) : null;
    if (check != null) {
      // A loop that waits for a class to be initialised may be the one that initialises it.
      why = check.footprint.awaited.isEmpty() ? obstacleIn(check) : null;
      profile.release(check);
    }
    if (why == null && profile.hardware != null && profile.hardware.policy.onlyProbes()) {
      why = "this loop's transactions keep aborting; its earlier reports have the causes";
    }
    if (why != null) {
      throw Hardware.missing(why);
    }
  }

  /** The most iterations that the next round may have; zero if software is to take it. */
  public long mostIterations() {
    boolean failed = hasFailed;
    hasFailed = false;
    if (!engine.hardware().isUsed()) {
      stats.details().notInHardware = engine.hardware().reason();
      return 0;
    }
    int given = engine.settings.chunk();
    chunkSize =
        given != Settings.AUTO_CHUNK ? given : hardwareProfile.chunkSize(governor.sequentialCost());
    // A stack that overflowed between a commit and its record would run the chunk twice.
    return failed || !hardwareProfile.admitsRound() || !StackCheck.hasRoom()
        ? 0
        : Math.min((long) MOST_CHUNKS * chunkSize, Integer.MAX_VALUE);
  }

  /** Whether the round that was checked may run in hardware. */
  public boolean accepts(CallCheck check) {
    String obstacle = obstacleIn(check);
    stats.details().notInHardware = obstacle;
    return obstacle == null;
  }

  private static @Nullable String obstacleIn(CallCheck check) {
    Footprint footprint = check.footprint;
    if (footprint.barrier != null || footprint.allocation != null) {
      return footprint.barrier != null ? footprint.barrier : footprint.allocation;
    }
    // A stored reference, or a call that is chosen by data, could lead to code that the analysis
    // has not seen.
    for (Access access : footprint.accesses) {
      if (access.writes() && access.target().mayHoldReferences()) {
        return access.place() + " stores a reference";
      }
    }
    try {
      return check.isSure() && !footprint.choosesCallsByData()
          ? check.obstacleInSegments()
          : check.obstacle();
    } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
      return Limits.UNCHECKED;
    }
  }

  /**
   * Runs all or the first part of a round that {@link #accepts} has passed.
   *
   * @throws Throwable what the body throws, on the caller and in its turn
   */
  public void run(Round round) throws Throwable {
    int dryRuns = hardwareProfile.policy.takeDryRuns(Math.ceilDiv(round.count, chunkSize));
    if (dryRuns > 0) {
      runDry(round, dryRuns);
      return;
    }
    Settings settings = engine.settings;
    boolean holdBack = !settings.governor() && !settings.atomic().hardware().required();
    Outcome last =
        new HardwareJob(round, chunkSize, engine.threads).run(engine.workers(), holdBack, stats);
    int commits = Math.ceilDiv(round.kept, chunkSize);
    hardwareProfile.resize(commits, last);
    if (commits >= CHUNKS_OF_A_SUCCESS) {
      hardwareProfile.policy.learn(Outcome.COMMITTED);
    }
    hardwareProfile.policy.learn(last);
    if (round.kept < round.count && !stats.stoppedEarly) {
      hasFailed = commits < CHUNKS_OF_A_SUCCESS;
      // The chunk that has failed may be the only one to take its cold branch, or may throw.
      var _ = hardwareProfile.policy.takeDryRuns(1);
      runDry(round, 1);
    }
  }

  /** The caller runs chunks in order and in place, through the code of a transaction. */
  private void runDry(Round round, int chunks) throws Throwable {
    try (ChunkTransaction transaction = new ChunkTransaction(round, new Turn(), chunkSize)) {
      for (int done = 0; done < chunks && !stats.stoppedEarly; done++) {
        var _ = transaction.run(Downcalls.DRY, round.kept / chunkSize);
        round.kept += (int) Math.abs(transaction.ran);
        stats.stoppedEarly = transaction.ran < 0;
      }
    }
  }
}
