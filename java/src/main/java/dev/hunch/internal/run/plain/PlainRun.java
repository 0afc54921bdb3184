package dev.hunch.internal.run.plain;

import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.buffer.chunk.CannotSpeculate;
import dev.hunch.internal.engine.BodyProfile;
import dev.hunch.internal.engine.CopyProfile;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.engine.HardwareProfile;
import dev.hunch.internal.engine.Workspace;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.rewrite.Rewrites;
import dev.hunch.internal.rewrite.footprint.CallCheck;
import dev.hunch.internal.run.LoopRun;
import dev.hunch.internal.run.Round;
import dev.hunch.internal.run.hardware.HardwareRounds;
import dev.hunch.internal.run.partition.PartitionRounds;
import dev.hunch.internal.tuning.Governor;
import dev.hunch.internal.tuning.WarmUp;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs one call of a plain loop, and decides which kind of round comes next. A round runs in
 * partitions if its iterations are independent, and otherwise goes to a {@link CopyRunner}. Under
 * {@code hunch.htm=body} it tries hardware first. An engine keeps the object for its next call, so
 * that partitions allocate nothing.
 */
public final class PlainRun extends LoopRun implements Supplier<Workspace> {
  /** Longer than the governor's longest episode at a nanosecond for each iteration. */
  private static final int MAX_ROUND = 1 << 27;

  /** A loop whose rounds may reach too many objects to list is checked in parts this long. */
  private static final int SHORTEST_LISTED_ROUND = 1 << 16;

  /**
   * One check of a copy covers this many rounds. Most calls are then checked as a whole, and a
   * check is fastest if it is like the last.
   */
  private static final int ROUNDS_PER_CHECK = 16;

  private static final long REST_FOR_THROTTLE_NANOS = 8_000_000;

  private final Round round = new Round();

  // Each is made on first use, so that a short program loads none of them.
  private @Nullable PartitionRounds partitions;
  private @Nullable CopyRunner copies;
  private @Nullable HardwareRounds hardware;

  private @Nullable Workspace workspace;

  // The copy that was checked for the iterations before fitEnd, unless a barrier comes first; and
  // the nanoseconds that the check took for each iteration.
  private Rewrites.@Nullable Fit fit;
  private long fitEnd;
  private double checkCost;

  private PlainRun(Engine engine) {
    super(engine);
  }

  /** Makes what an engine's first parallel round needs, so that no caller waits for it. */
  public static void prepare(Engine engine) {
    PlainRun run = new PlainRun(engine);
    var _ = run.partitions();
    engine.keepSpareRun(run);
    var _ = CurrentAttempt.inBody();
    engine.workspaces().giveBack(engine.workspaces().borrow());
  }

  public static RunStats run(
      Engine engine,
      BodyProfile profile,
      Object body,
      @Nullable Object @Nullable [] items,
      long from,
      long next,
      long to)
      throws Throwable {
    if (from < to && engine.settings.atomic().hardware().isRequiredOfLoops()) {
      HardwareRounds.require(engine, profile, body, items, from);
    }
    if (next == from && runsUntimed(engine, profile, from, to)) {
      long ran = profile.runPlainly(body, items, from, to);
      return untimed(engine, profile, Math.abs(ran), ran < 0);
    }
    Object spare = engine.takeSpareRun();
    PlainRun run = spare != null ? (PlainRun) spare : new PlainRun(engine);
    try {
      return run.run(profile, body, items, from, next, to);
    } finally {
      engine.keepSpareRun(run);
    }
  }

  @Override
  protected long runInOrder(long start, long end) throws Exception {
    if (fit != null && !fit.allowsOriginal()) {
      fit = null;
    }
    long ran = profile().runPlainly(body(), items, start, end);
    stats.stoppedEarly = ran < 0;
    return start + Math.abs(ran);
  }

  @Override
  protected void runEpisode() throws Throwable {
    long began = System.nanoTime();
    HardwareProfile hardwareProfile = profile().hardware;
    if (hardwareProfile != null
        && !engine.settings.check()
        && runInHardware(hardwareProfile, began)) {
      return;
    }
    CopyProfile copying = profile().copying;
    String dependence = copying.dependence;
    if (engine.settings.check()) {
      dependence = Limits.CHECKING;
    } else if (engine.settings.hasForcedProtocol()) {
      dependence = Limits.FORCED;
      copying.setDependence(dependence, 0);
    } else if (dependence == null
        || copying.restNanos <= 0
        || (next == from && !engine.settings.governor())) {
      dependence = runInPartitions(began);
      copying.setDependence(dependence, REST_AFTER_REFUSAL * (System.nanoTime() - began));
    }
    if (dependence != null) {
      runCopies(dependence, began);
    }
  }

  /** Tries a round in hardware, and returns whether it ran. */
  private boolean runInHardware(HardwareProfile hardwareProfile, long began) throws Throwable {
    if (hardware == null) {
      hardware = new HardwareRounds(engine, profile(), hardwareProfile, stats);
    }
    long most = hardware.mostIterations();
    int count = roundSize((double) most, profile().governor.cost(engine.threads));
    CallCheck check = most == 0 ? null : profile().checkFor(body(), items, next, count);
    if (check == null) {
      return false;
    }
    boolean accepted = hardware.accepts(check);
    profile().release(check);
    if (accepted) {
      fit = null;
      profile().governor.useBuffers(false);
      round.begin(profile(), body(), items, next, count);
      hardware.run(round);
      next += round.kept;
      ranEpisode(round.from, WarmUp.ROUND, System.nanoTime() - began);
    }
    return accepted;
  }

  /** Tries a round in partitions. Returns why it needs a copy instead, or null. */
  private @Nullable String runInPartitions(long began) throws Throwable {
    for (int count =
            roundSize(
                PartitionRounds.mostIterations(engine.settings),
                profile().governor.cost(engine.threads));
        count > 1; ) {
      CallCheck check = check(count, began);
      if (check == null) {
        return null;
      }
      try {
        round.begin(profile(), body(), items, next, count);
        String obstacle = partitions().obstacle(check);
        if (obstacle != null && !hasShortened(obstacle, count)) {
          return obstacle;
        }
        count = obstacle != null ? profile().longestRound(count) : partitions().fitting(check);
        if (count == round.count) {
          profile().governor.useBuffers(false);
          stats.serialNanos += System.nanoTime() - began;
          partitions().run(check, progress, stats);
          endPartitions(began);
          return null;
        }
      } finally {
        profile().release(check);
      }
    }
    return Limits.BUFFERS;
  }

  /**
   * Shortens later rounds if the obstacle is that this one reaches too many objects, and returns
   * whether it did.
   */
  private boolean hasShortened(String obstacle, int count) {
    boolean shortens = obstacle.equals(Limits.TOO_MANY_OBJECTS) && count > SHORTEST_LISTED_ROUND;
    if (shortens) {
      profile().limitRounds(Math.max(SHORTEST_LISTED_ROUND, count / 8));
    }
    return shortens;
  }

  private void endPartitions(long began) {
    next += round.kept;
    stats.limit = Limits.THREADS;
    if (round.kept == round.count) {
      ranEpisode(round.from, round.warmth, System.nanoTime() - began);
    } else if (!stats.stoppedEarly) {
      // An iteration of the round throws or stops, so the caller must run that one in its turn.
      stats.squashes++;
      keepInOrderUntil(round.from + round.count);
    }
  }

  /**
   * @param dependence why the round cannot run in partitions
   * @param episodeBegan when the episode began, which was before the check for partitions
   */
  private void runCopies(String dependence, long episodeBegan) throws Throwable {
    BodyProfile known = profile();
    if (engine.settings.governor() && known.copying.throttle.isLight()) {
      giveUp(
          "iterations are too light to pay for buffers, which they need because " + dependence,
          episodeBegan);
      return;
    }
    // Under a forced protocol every loop needs a copy, so none waits for another.
    if (engine.settings.governor()
        && !engine.settings.hasForcedProtocol()
        && !known.copying.throttle.hasPermit()) {
      known.refuse(
          known.copying.throttle.isMinor() ? Limits.MINOR : Limits.NEW, REST_FOR_THROTTLE_NANOS);
      known.copying.restNanos -= REST_FOR_THROTTLE_NANOS;
      return;
    }
    long most = engine.settings.check() ? 1 : copies == null ? MAX_ROUND : copies.mostIterations();
    int count = roundSize((double) most, known.governor.cost(engine.threads));
    if (fit == null || next >= fitEnd) {
      long wanted = Math.min(most, Math.max((long) ROUNDS_PER_CHECK * count, ownedRoundSize()));
      findCopy(Math.clamp(wanted, count, Math.max(count, longestCheck())), episodeBegan);
    }
    stats.serialNanos += System.nanoTime() - episodeBegan;
    if (fit != null) {
      runCopy(fit, (int) Math.min(count, fitEnd - next));
    }
  }

  private int longestCheck() {
    return (int) Math.min(remaining(), profile().longestRound(MAX_ROUND));
  }

  private void findCopy(int count, long episodeBegan) {
    long began = System.nanoTime();
    Rewrites.Fit found = profile().copyFor(body(), items, next, count);
    awaitsClass = found == null || found.awaitsClass();
    fit = null;
    if (found == null) {
      refuse(Limits.NEW, began);
    } else if (found.obstacle() == null) {
      fit = found;
      fitEnd = next + count;
      checkCost = (double) (System.nanoTime() - began) / count;
    } else if (!hasShortened(found.obstacle(), count)) {
      giveUp(found.obstacle(), episodeBegan);
    }
  }

  private void runCopy(Rewrites.Fit copy, int count) throws Throwable {
    if (copies == null) {
      try {
        copies = new CopyRunner(engine, round, get(), stats, from, to);
      } catch (CannotSpeculate lack) {
        giveUp(Objects.requireNonNull(lack.getMessage()), System.nanoTime());
        obstacle = lack.getMessage();
        return;
      }
    }
    if (engine.settings.check()
        || profile().copying.checks.takeCheck(Objects.requireNonNull(copy.variants()))) {
      // The unchanged body may meet a barrier, after which nothing that was checked holds.
      fit = copy.allowsOriginal() ? copy : null;
      round.begin(profile(), body(), items, next, 1);
      copies.crossCheck(copy);
      next++;
      return;
    }
    round.begin(profile(), body(), items, next, count);
    long inOrder = copies.run(copy, (int) Math.min(ownedRoundSize(), fitEnd - next), progress);
    next += round.kept;
    // A barrier wastes the rest of the check, so this round is charged for all of it.
    long checked = inOrder > 0 ? fitEnd - round.from : round.kept;
    if (inOrder > 0) {
      // No worker is in the body, so the barrier may do anything.
      next = runInOrder(next, next + Math.min(inOrder, remaining()));
    }
    if (!copies.wasMispredicted()) {
      long nanos = copies.recordTime(next - round.from, (long) (checkCost * (double) checked));
      ranEpisode(round.from, round.warmth, nanos);
    }
  }

  /**
   * The length of a round in owned ranges. Slow timings of cold copies do not shorten it, since a
   * short round has only edge tiles; cold partitions stop early instead.
   */
  private int ownedRoundSize() {
    Governor governor = profile().governor;
    double cost = Math.min(governor.cost(engine.threads), governor.sequentialCost());
    return roundSize(MAX_ROUND, cost);
  }

  private void giveUp(String why, long began) {
    profile().copying.restNanos = 0;
    profile().copying.throttle.endTurn();
    refuse(why, began);
  }

  private int roundSize(double most, double cost) {
    Governor governor = profile().governor;
    double wanted =
        engine.settings.governor()
            ? (double) governor.episodeNanos() * engine.threads / cost
            : MAX_ROUND;
    long size =
        Math.clamp(
            (long) Math.min(wanted, most), engine.threads, profile().longestRound(MAX_ROUND));
    return (int) (remaining() / 2 < size ? remaining() : size);
  }

  private PartitionRounds partitions() {
    if (partitions == null) {
      partitions = new PartitionRounds(engine, round, this);
    }
    return partitions;
  }

  /**
   * The buffer memory of this call, borrowed on first use. This class is its {@code Supplier}
   * because a lambda would be slow to link.
   */
  @Override
  public Workspace get() {
    if (workspace == null) {
      workspace = engine.workspaces().borrow();
    }
    return workspace;
  }

  @Override
  protected String limitOfSpeculation() {
    return profile().copying.dependence == null ? Limits.THREADS : profile().copying.limit;
  }

  @Override
  protected void finish() {
    round.clear();
    fit = null;
    hardware = null;
    if (copies != null) {
      copies.release();
      copies = null;
    }
    if (workspace != null) {
      if (partitions != null) {
        partitions.releaseWorkspace();
      }
      stats.bufferBytes = workspace.heldBytes();
      engine.workspaces().giveBack(workspace);
      workspace = null;
    }
  }
}
