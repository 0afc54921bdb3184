package dev.hunch.internal.run.fork;

import dev.hunch.Block;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Initialisers;
import dev.hunch.internal.buffer.view.BufferPool;
import dev.hunch.internal.engine.BodyProfile;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.engine.Workspace;
import dev.hunch.internal.journal.ForkJournal;
import dev.hunch.internal.journal.HeadViews;
import dev.hunch.internal.journal.ValueProtocol;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.run.owned.OwnedHalves;
import dev.hunch.internal.threads.Backoff;
import dev.hunch.internal.threads.StackCheck;
import dev.hunch.internal.tuning.ForkBudget;
import dev.hunch.internal.tuning.Governor;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One call of {@code speculate}: decides whether and when its {@link Strand}s may fork. */
public final class RegionRun {
  /** The governor stops forking once squashes outnumber kept forks by this many. */
  private static final int TOLERATED_SQUASHES = 24;

  private static final long HEAD_START_NANOS = 20_000_000;

  /**
   * After the first call, one that began unprepared runs unchanged to its end, unless it lasts this
   * long.
   */
  private static final long LONGEST_UNPREPARED_NANOS = 1_000_000_000;

  final BlockKernels blocks;
  final ForkCheck check;
  final JoinStats joins = new JoinStats();

  private final Engine engine;
  private final BodyProfile profile;
  private final Object body;
  private final boolean governed;

  /** Why no more is forked, or null. Any strand may write it; volatile. */
  private volatile @Nullable String obstacle;

  /** Whether the body was prepared when the caller last checked. Caller only. */
  private boolean prepared;

  /** How long this call has run unprepared. Caller only. */
  private long unpreparedNanos;

  /** Null until an {@code inOrder} is tried in owned ranges. Caller only. */
  private @Nullable OwnedHalves halves;

  /**
   * Whether the copies for owned ranges are being made. Nothing forks meanwhile, since forks would
   * need other copies compiled, and be slow until then. Written by the caller while there is no
   * fork.
   */
  private boolean awaitsHalves;

  // Written by the caller before its first fork, whose offer publishes them.
  private @Nullable ValueProtocol protocol;
  private @Nullable Workspace workspace;
  private @Nullable Forks forks;

  public RegionRun(Engine engine, BodyProfile profile, Object body) {
    this.engine = engine;
    this.profile = profile;
    this.body = body;
    this.governed = engine.settings.governor();
    this.blocks = new BlockKernels(engine);
    this.check = new ForkCheck(blocks, engine.settings);
  }

  public RunStats run() throws Throwable {
    long began = System.nanoTime();
    obstacle = engine.obstacle;
    noticePreparation();
    RootSupervisor caller = new RootSupervisor(this, began);
    try {
      var _ = Driver.run(caller.attempt, profile.kernels(), body, 0, 1);
    } finally {
      endForks();
    }
    long now = System.nanoTime();
    caller.tick(now);
    RunStats stats = stats(caller);
    boolean ranOwned = halves != null && halves.hasRun;
    boolean inParallel = ranOwned || caller.root != null;
    time(stats, !inParallel, now - began);
    if (halves != null) {
      halves.addTo(stats);
    }
    if (inParallel && profile.governor.hasCompared()) {
      profile.copying.variant.record(ranOwned, stats.iterations, now - began);
    }
    profile.governor.record(inParallel, stats.iterations, now - began);
    profile.governor.ranAhead(stats.speculativeIterations);
    if (forks != null) {
      profile.tracking().arrayHistory.update(profile.preparation(), body);
      budget().endCall();
    }
    profile.lastBlocks = stats.iterations;
    return stats;
  }

  /** Counts time that the region has run. Caller only. */
  void countTime(long nanos) {
    if (prepared) {
      budget().countTime(nanos);
      return;
    }
    profile.ranUnsliced(body, nanos);
    unpreparedNanos += nanos;
    if (!isLikelyToEndSoon()) {
      noticePreparation();
    }
  }

  /**
   * Such a call runs unchanged to its end. It has begun too early to use owned ranges, and forks
   * would have the JIT compile copies that later calls may never need.
   */
  private boolean isLikelyToEndSoon() {
    return governed && profile.lastBlocks > 0 && unpreparedNanos < LONGEST_UNPREPARED_NANOS;
  }

  private void noticePreparation() {
    prepared = profile.isPrepared();
    if (prepared) {
      obstacle = whyNotParallel();
    }
  }

  /** Whether the region is prepared. Until then its blocks run unchanged. Caller only. */
  boolean isPrepared() {
    return prepared;
  }

  /** Whether an {@code inOrder}, or one inside it, may be forked. */
  boolean opensForks() {
    return obstacle == null && !awaitsHalves && !isInDebt();
  }

  /** Tries two blocks in owned ranges, and returns how many have taken effect. Caller only. */
  int runOwned(Block<?> first, Block<?> second) {
    awaitsHalves = false;
    // Ranges are learned for later calls, and a region may be called only once.
    if (!prepared
        || profile.lastBlocks == 0
        || obstacle != null
        || engine.settings.tracksOnlyHunchArrays()
        || (governed && engine.threads > 2 && !profile.copying.variant.wantsAlternative())) {
      return 0;
    }
    if (halves == null) {
      halves = new OwnedHalves(engine, profile);
    }
    int done = halves.run(first, second);
    awaitsHalves = governed && done < 2 && !profile.copying.predictor.hasGivenUp();
    return done;
  }

  /** Readies the region for forks, and returns the views of its root. Caller only. */
  HeadViews beginTracking() {
    List<ArrayData> expected = profile.preparation().roots().dataOf(body);
    protocol = new ValueProtocol(profile.tracking().accessProfiles, expected, engine.simd());
    noticeAliases();
    if (profile.tracking().takeFirstRunAsHead()) {
      blocks.useOrdinaryAccessors();
    }
    return newHeadViews();
  }

  private void noticeAliases() {
    String why = Objects.requireNonNull(protocol).obstacle();
    if (why != null) {
      obstacle = why;
    }
  }

  /**
   * Why this call must run in order, or null. A region cannot be timed in slices, and may be called
   * just once, so its first call may always fork.
   */
  private @Nullable String whyNotParallel() {
    Governor governor = profile.governor;
    String lasting = engine.obstacle != null ? engine.obstacle : profile.whyOutdated();
    if (lasting != null || !governed) {
      return lasting;
    }
    if (governor.isShort(profile.lastBlocks)) {
      return Limits.SHORT;
    }
    if (profile.lastBlocks > 0 && !governor.wantsParallel()) {
      return governor.parallelWins() ? Limits.THREADS : Limits.LIGHT;
    }
    return engine.workers().isSaturated() ? Limits.BUSY : null;
  }

  private void endForks() {
    if (forks != null) {
      forks.cancelSpeculation();
      engine.workers().finish(forks);
      engine.workspaces().giveBack(Objects.requireNonNull(workspace));
    }
  }

  private RunStats stats(RootSupervisor caller) {
    Strand root = caller.root;
    RunStats stats = new RunStats();
    stats.iterations =
        1
            + caller.blocks
            + (root == null ? 0 : root.blocks)
            + (halves == null ? 0 : halves.innerCalls);
    stats.speculativeIterations = root == null ? 0 : root.speculativeBlocks;
    stats.squashes = joins.squashes();
    stats.stoppedEarly = caller.attempt.isStopped();
    stats.bufferBytes = workspace == null ? 0 : workspace.heldBytes();
    stats.limit =
        Objects.requireNonNullElse(
            check.refusal(), Objects.requireNonNullElse(obstacle, limitOfForks(caller)));
    return stats;
  }

  private void time(RunStats stats, boolean inOrder, long nanos) {
    if (inOrder) {
      stats.ranInOrder(nanos);
      return;
    }
    stats.elapsedNanos = nanos;
    stats.sequentialNanos = stats.iterations * profile.governor.sequentialCost();
    stats.parallelNanos = forks == null ? 0 : forks.liveNanos();
    stats.serialNanos = joins.commitNanos();
  }

  private String limitOfForks(RootSupervisor caller) {
    if (!prepared || awaitsHalves) {
      return caller.blocks > 0 ? Limits.NEW : Limits.NO_FORKS;
    }
    if (joins.excessSquashes() > 0) {
      return Limits.DEPENDENT;
    }
    return isInDebt() ? Limits.LIGHT : forks == null ? Limits.NO_FORKS : Limits.THREADS;
  }

  boolean wantsFork() {
    return opensForks() && (forks == null || forks.isWanted());
  }

  private boolean isInDebt() {
    return governed && budget().isInDebt();
  }

  ForkBudget budget() {
    return profile.tracking().forkBudget;
  }

  boolean isGoverned() {
    return governed;
  }

  ForkCheck.Verdict mayFork(Block<?> first, Block<?> second, Attempt attempt) {
    ForkCheck.Verdict verdict = check.mayFork(first, second, attempt);
    if (governed && check.refusesTooMany()) {
      obstacle = check.refusal();
    }
    return verdict;
  }

  @Nullable Fork offer(Strand parent, Block<?> block) {
    if (forks != null) {
      return forks.offer(parent, block);
    }
    StackCheck.require();
    if (Initialisers.isRunning()) {
      obstacle = Limits.INITIALISER;
      return null;
    }
    workspace = engine.workspaces().borrow();
    forks = new Forks(this, workspace, engine.threads);
    engine.workers().offer(forks);
    Fork fork = forks.offer(parent, block);
    if (fork != null && !governed) {
      engine.workers().holdBack(forks, () -> fork.state == Fork.State.OFFERED);
      Backoff.pauseWhile(() -> fork.state == Fork.State.RUNNING, HEAD_START_NANOS);
    }
    return fork;
  }

  void countJoin(boolean wasKept) {
    joins.countJoin(wasKept);
    if (governed && joins.excessSquashes() > TOLERATED_SQUASHES) {
      obstacle = Limits.DEPENDENT;
    }
    noticeAliases();
  }

  void cancelSpeculation() {
    if (forks != null) {
      forks.cancelSpeculation();
    }
  }

  Forks forks() {
    return Objects.requireNonNull(forks);
  }

  ForkJournal newJournal(BufferPool pool) {
    return Objects.requireNonNull(protocol).newForkJournal(pool);
  }

  HeadViews newHeadViews() {
    HeadViews views = Objects.requireNonNull(protocol).newHeadViews();
    views.begin(ForkJournal.EPOCH);
    return views;
  }
}
