package dev.hunch.internal.run.partition;

import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.engine.Progress;
import dev.hunch.internal.engine.Workspace;
import dev.hunch.internal.jit.WideFrame;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.rewrite.footprint.CallCheck;
import dev.hunch.internal.run.Round;
import dev.hunch.internal.settings.Settings;
import dev.hunch.internal.tuning.WarmUp;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decides whether a round's iterations are independent, and runs them as {@link Partitions}. */
public final class PartitionRounds {
  /** Saved cells that outgrow the caches cost more than another round does. */
  private static final long MAX_SAVED_BYTES = 16 << 20;

  /**
   * An iteration that the plain loop never reaches may have nonsense for the bounds of its loops.
   * So a piece checks whether it should stop at least once in about this many trips of those loops.
   */
  private static final double TRIPS_PER_STRIP = 1L << 33;

  private final Engine engine;
  private final Round round;
  private final Supplier<Workspace> workspace;
  private final Partitions job;

  /** Whether an iteration of the round may throw or stop, so that pieces must save first. */
  private boolean saves;

  public PartitionRounds(Engine engine, Round round, Supplier<Workspace> workspace) {
    this.engine = engine;
    this.round = round;
    this.workspace = workspace;
    this.job = new Partitions(round, engine.threads, engine.hook);
  }

  /** The longest round that can be cut into pieces of {@code hunch.chunk} iterations. */
  public static double mostIterations(Settings settings) {
    return settings.chunk() == Settings.AUTO_CHUNK
        ? Double.POSITIVE_INFINITY
        : (double) settings.chunk() * Pieces.MAX / 2;
  }

  /** Why the round cannot run in partitions; null if it can. */
  public @Nullable String obstacle(CallCheck check) {
    try {
      // If the caller's stack overflowed in a round that saves nothing, later pieces would stay.
      WideFrame.require();
      String obstacle = check.obstacle();
      saves =
          obstacle == null
              && (round.profile().kind == BodyKind.WHILE
                  || check.footprint.stops
                  || check.mayThrow());
      obstacle = saves ? check.whyEndless(/* copiesPoll= */ false) : obstacle;
      return saves && obstacle == null ? check.whyUnsavable() : obstacle;
    } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
      return Limits.UNCHECKED;
    }
  }

  /** For a round with no obstacle: how many of its iterations fit in the buffers. */
  public int fitting(CallCheck check) {
    if (!saves) {
      return round.count;
    }
    for (int rank = 1; rank < engine.threads; rank++) {
      var _ = job.logOf(rank, workspace.get());
    }
    long allowed = Math.min(workspace.get().bytesPerThread, MAX_SAVED_BYTES);
    long bytes = job.logOf(0, workspace.get()).bytesFor(check.written(), round.count);
    return bytes <= allowed
        ? round.count
        : (int) Math.min(round.count - 1, round.count * allowed / bytes);
  }

  /** Runs a round that fits. It is cut short by an iteration that throws or stops. */
  public void run(CallCheck check, Progress progress, RunStats stats) throws Throwable {
    job.strip = saves ? (int) Math.max(1, TRIPS_PER_STRIP / check.mostTrips()) : round.count;
    job.written = saves ? check.written() : null;
    job.pieces.cut(
        round.count, round.profile().governor.cost(engine.threads), engine.settings.chunk());
    try {
      job.run(engine.workers(), progress, !engine.settings.governor());
    } finally {
      job.clear();
    }
    round.kept = job.kept();
    round.warmth = WarmUp.ROUND;
    stats.speculativeIterations += job.keptAhead();
    stats.stoppedEarly = job.isStopped();
  }

  /** Drops the references to the workspace's memory, since this object outlives the call. */
  public void releaseWorkspace() {
    job.releaseWorkspace();
  }
}
