package dev.hunch.internal.run.partition;

import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.engine.BodyProfile;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.engine.Workspace;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.report.Tally;
import dev.hunch.internal.rewrite.footprint.CallCheck;
import dev.hunch.internal.rewrite.footprint.TargetNode;
import dev.hunch.internal.run.LoopRun;
import dev.hunch.internal.settings.Settings;
import dev.hunch.internal.tuning.Governor;
import dev.hunch.internal.tuning.WarmUp;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One call of a plain loop: slices of the user's own code on the caller, and rounds of {@link
 * Partitions}. An engine keeps the object for its next call, so that a call allocates nothing.
 */
public final class PartitionRun extends LoopRun {
  /** Longer than the governor's longest episode at a nanosecond for each iteration. */
  private static final int MAX_ROUND = 1 << 27;

  /** A loop whose rounds may reach too many objects to list is checked in parts this long. */
  private static final int SHORTEST_LISTED_ROUND = 1 << 16;

  /** Saved cells that outgrow the caches cost more than another round does. */
  private static final long MAX_SAVED_BYTES = 16 << 20;

  /**
   * An iteration that the plain loop never reaches may have nonsense for the bounds of its loops.
   * So a piece looks whether it should stop before they can have made about this many trips.
   */
  private static final double TRIPS_PER_STRIP = 1L << 33;

  /** Made on first need, which a short program never has. */
  private @Nullable Partitions partitions;

  private @Nullable Workspace workspace;

  private PartitionRun(Engine engine) {
    super(engine);
  }

  /** Makes, away from any caller, what an engine's first parallel round needs. */
  public static void prepare(Engine engine) {
    PartitionRun run = new PartitionRun(engine);
    run.partitions = new Partitions(engine.threads, engine.probe);
    engine.keepSpareRun(run);
    var _ = Attempt.current();
    engine.workspaces().giveBack(engine.workspaces().borrow());
  }

  public static Tally run(
      Engine engine,
      BodyProfile profile,
      Object body,
      @Nullable Object @Nullable [] items,
      long from,
      long next,
      long to)
      throws Throwable {
    if (next == from && goesUntimed(engine, profile, from, to)) {
      long ran = profile.runPlainly(body, items, from, to);
      return untimed(engine, profile, Math.abs(ran), ran < 0);
    }
    Object spare = engine.takeSpareRun();
    PartitionRun run = spare != null ? (PartitionRun) spare : new PartitionRun(engine);
    try {
      return run.run(profile, body, items, from, next, to);
    } finally {
      engine.keepSpareRun(run);
    }
  }

  @Override
  protected long runInOrder(long start, long end) throws Exception {
    long ran = profile().runPlainly(body(), items, start, end);
    tally.stoppedEarly = ran < 0;
    return start + Math.abs(ran);
  }

  @Override
  protected void runEpisode() throws Throwable {
    long began = System.nanoTime();
    int count = roundSize();
    while (count > 1) {
      CallCheck check = check(count, began);
      if (check == null) {
        return;
      }
      try {
        count = runRound(check, count, began);
      } finally {
        profile().release(check);
      }
    }
  }

  private int roundSize() {
    Governor governor = profile().governor;
    double wanted =
        engine.settings.governor()
            ? (double) governor.episodeNanos() * engine.threads / governor.cost(engine.threads)
            : MAX_ROUND;
    if (engine.settings.chunk() != Settings.AUTO_CHUNK) {
      wanted = Math.min(wanted, (double) engine.settings.chunk() * Pieces.MAX / 2);
    }
    long size = Math.clamp((long) wanted, engine.threads, profile().longestRound(MAX_ROUND));
    return (int) (remaining() / 2 < size ? remaining() : size);
  }

  /** Returns the size of a smaller round to try, if this one is too large; otherwise 0. */
  private int runRound(CallCheck check, int count, long began) throws Throwable {
    String obstacle;
    boolean saves = false;
    try {
      obstacle = check.obstacle();
      saves = obstacle == null && (profile().kind == BodyKind.WHILE || check.mayThrow());
      obstacle = saves ? check.whyEndless(/* copiesPoll= */ false) : obstacle;
      obstacle = saves && obstacle == null ? check.whyUnsavable() : obstacle;
    } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
      obstacle = Limits.UNCHECKED;
    }
    if (Limits.TOO_MANY_OBJECTS.equals(obstacle) && count > SHORTEST_LISTED_ROUND) {
      return profile().limitRounds(Math.max(SHORTEST_LISTED_ROUND, count / 8));
    }
    if (obstacle != null) {
      refuse(obstacle, began);
      return 0;
    }
    if (partitions == null) {
      partitions = new Partitions(engine.threads, engine.probe);
    }
    long allowed = Math.min(engine.settings.bufferLimit(), MAX_SAVED_BYTES);
    long bytes = saves ? prepareLogs(partitions).bytesFor(check.written(), count) : 0;
    if (bytes > allowed) {
      int fewer = (int) Math.min(count - 1, count * allowed / bytes);
      if (fewer < 2) {
        refuse(Limits.BUFFERS, began);
      }
      return fewer;
    }
    partitions.round.strip = saves ? (int) Math.max(1, TRIPS_PER_STRIP / check.mostTrips()) : count;
    runPartitions(partitions, saves ? check.written() : null, count, began);
    return 0;
  }

  /** Gives each seat its log, and returns the caller's. */
  private UndoLog prepareLogs(Partitions job) {
    if (workspace == null) {
      workspace = engine.workspaces().borrow();
    }
    for (int seat = 1; seat < engine.threads; seat++) {
      var _ = job.logOf(seat, workspace);
    }
    return job.logOf(0, workspace);
  }

  private void runPartitions(
      Partitions job, @Nullable List<TargetNode> written, int count, long began) throws Throwable {
    Partitions.Round round = job.round;
    round.profile = profile();
    round.body = body();
    round.items = items;
    round.from = next;
    round.written = written;
    job.pieces.cut(count, profile().governor.cost(engine.threads), engine.settings.chunk());
    try {
      job.run(engine.workers(), progress, !engine.settings.governor());
    } finally {
      job.clear();
    }
    long start = next;
    next += job.kept();
    tally.speculativeIterations += job.keptAhead();
    tally.stoppedEarly = job.isStopped();
    tally.limit = Limits.THREADS;
    if (job.kept() == count) {
      ranEpisode(start, WarmUp.ROUND, System.nanoTime() - began);
    } else if (!job.isStopped()) {
      // An iteration of the round throws or stops, and only the caller may run that one for good.
      tally.squashes++;
      keepInOrderUntil(start + count);
    }
  }

  @Override
  protected String limitOfSpeculation() {
    return Limits.THREADS;
  }

  @Override
  protected void finish() {
    if (workspace != null) {
      tally.bufferBytes = workspace.heldBytes();
      engine.workspaces().giveBack(workspace);
      workspace = null;
    }
  }
}
