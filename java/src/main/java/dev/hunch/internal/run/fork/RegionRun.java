package dev.hunch.internal.run.fork;

import dev.hunch.Block;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Initialisers;
import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.engine.BodyProfile;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.engine.Workspace;
import dev.hunch.internal.protocol.Habits;
import dev.hunch.internal.protocol.HeadViews;
import dev.hunch.internal.protocol.value.ForkJournal;
import dev.hunch.internal.protocol.value.ValueProtocol;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.report.Tally;
import dev.hunch.internal.rewrite.Preparation;
import dev.hunch.internal.threads.Headroom;
import dev.hunch.internal.threads.Idle;
import dev.hunch.internal.threads.WorkerPool;
import dev.hunch.internal.tuning.Governor;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** One call of {@code speculate}: decides whether and when its {@link Strand}s may fork. */
public final class RegionRun {
  enum Verdict {
    NOW,
    NOT_YET,
    NEVER
  }

  /** The governor stops forking once squashes outnumber kept forks by this many. */
  private static final int TOLERATED_SQUASHES = 24;

  private static final int BLOCKS_ON_TRIAL = 32;
  private static final long HEAD_START_NANOS = 20_000_000;

  private final Engine engine;
  private final BodyProfile profile;
  private final Object body;
  private final boolean governed;

  // How the joins ended. Any strand, atomically.
  private final AtomicLong squashes = new AtomicLong();
  private final AtomicLong kept = new AtomicLong();

  /** Why no more is forked, or null. Any strand may write it; volatile. */
  private volatile @Nullable String obstacle;

  /** Why some block was not forked, or null. Any strand may write it; volatile. */
  private volatile @Nullable String flaw;

  /** See {@link BodyProfile#leadsOnTrial}. Any strand, unsynchronised: a hint. */
  private int blocksOnTrial;

  // Written by the caller before its first fork, whose offer publishes them.
  private @Nullable ValueProtocol protocol;
  private @Nullable Workspace workspace;
  private @Nullable Forks forks;

  public RegionRun(Engine engine, BodyProfile profile, Object body) {
    this.engine = engine;
    this.profile = profile;
    this.body = body;
    this.governed = engine.settings.governor();
  }

  public Tally run() throws Throwable {
    long began = System.nanoTime();
    obstacle = whyNotParallel();
    boolean parallel = obstacle == null;
    Preparation preparation = profile.preparation();
    if (parallel && preparation == null) {
      // Habits go by the order of the arrays, which is not yet the one that it will be.
      protocol = new ValueProtocol(new Habits(engine.settings.protocol()), List.of(), engine.simd);
    } else if (parallel && preparation != null) {
      protocol =
          new ValueProtocol(profile.habits, preparation.roots().regionsOf(body), engine.simd);
      blocksOnTrial = profile.leadsOnTrial() ? BLOCKS_ON_TRIAL : 0;
    }
    Strand root = new Strand(this, parallel);
    try {
      var _ = Driver.run(root.attempt, profile.kernels(), body, 0, 1);
    } finally {
      dismissWorkers();
    }
    long nanos = System.nanoTime() - began;
    if (preparation == null) {
      profile.ranUnprepared(body, nanos);
    }
    profile.governor.record(parallel, root.blocks + 1, nanos);
    profile.governor.ranAhead(root.speculativeBlocks);
    if (forks != null && preparation != null) {
      profile.notes.update(preparation, body);
    }
    profile.lastBlocks = root.blocks + 1;
    return tally(root);
  }

  /**
   * A region cannot be sampled in slices, and may be called just once, so a new one gets to try.
   */
  private @Nullable String whyNotParallel() {
    Governor governor = profile.governor;
    if (engine.obstacle != null || !governed) {
      return engine.obstacle;
    }
    if (governor.isShort(profile.lastBlocks)) {
      return Limits.SHORT;
    }
    if (profile.lastBlocks > 0 && !governor.wantsParallel()) {
      return governor.parallelWins() ? Limits.THREADS : Limits.LIGHT;
    }
    return engine.workers.isSaturated() ? Limits.BUSY : null;
  }

  private void dismissWorkers() {
    if (forks != null) {
      forks.cancelSpeculation();
      engine.workers.finish(forks);
      engine.workspaces.giveBack(Objects.requireNonNull(workspace));
    }
  }

  private Tally tally(Strand root) {
    Tally tally = new Tally();
    tally.iterations = root.blocks + 1;
    tally.speculativeIterations = root.speculativeBlocks;
    tally.squashes = squashes.get();
    tally.stoppedEarly = root.attempt.isStopped();
    tally.bufferBytes = workspace == null ? 0 : workspace.heldBytes();
    String otherwise =
        forks == null
            ? Limits.NO_FORKS
            : tally.squashes > kept.get() ? Limits.DEPENDENT : Limits.THREADS;
    tally.limit = Objects.requireNonNullElse(flaw, Objects.requireNonNullElse(obstacle, otherwise));
    return tally;
  }

  boolean wantsFork() {
    return obstacle == null && (forks == null || forks.isWanted());
  }

  /** Both blocks must be clean: the second would run twice, and beside the first. */
  Verdict mayFork(Block<?> first, Block<?> second, Attempt attempt) {
    Preparation one = prepared(first, attempt).preparation();
    Preparation other = prepared(second, attempt).preparation();
    if (one == null || other == null) {
      return Verdict.NOT_YET;
    }
    String sideEffect = one.obstacle() != null ? one.obstacle() : other.obstacle();
    if (sideEffect != null) {
      flaw = sideEffect;
      return Verdict.NEVER;
    }
    return Verdict.NOW;
  }

  @Nullable Fork offer(Strand parent, Block<?> block) {
    if (forks != null) {
      return forks.offer(parent, block);
    }
    Headroom.require();
    if (Initialisers.isRunning()) {
      obstacle = Limits.INITIALISER;
      return null;
    }
    workspace = engine.workspaces.borrow();
    forks = new Forks(this, workspace, engine.threads);
    engine.workers.offer(forks);
    Fork fork = forks.offer(parent, block);
    if (fork != null && !governed) {
      Idle.pauseWhile(() -> fork.state == Fork.State.OFFERED, WorkerPool.HOLD_BACK_NANOS);
      Idle.pauseWhile(() -> fork.state == Fork.State.RUNNING, HEAD_START_NANOS);
    }
    return fork;
  }

  void countJoin(boolean wasKept) {
    (wasKept ? kept : squashes).incrementAndGet();
    if (governed && squashes.get() - kept.get() > TOLERATED_SQUASHES) {
      obstacle = Limits.DEPENDENT;
    }
  }

  void cancelSpeculation() {
    if (forks != null) {
      forks.cancelSpeculation();
    }
  }

  Forks forks() {
    return Objects.requireNonNull(forks);
  }

  Kernels kernelsOf(Block<?> block) {
    return engine.profileOf(block, BodyKind.BLOCK).kernels();
  }

  Kernels kernelsFor(Block<?> block, Attempt attempt) {
    BodyProfile blockProfile = prepared(block, attempt);
    // Ahead of order a block needs the polls that only its copy has.
    if (blocksOnTrial > 0 && !attempt.isSpeculative()) {
      blocksOnTrial--;
      return BodyKind.BLOCK.ordinary;
    }
    return blockProfile.kernels();
  }

  /** A block's profile, its preparation begun. Not from a speculative stack, which may be full. */
  private BodyProfile prepared(Block<?> block, Attempt attempt) {
    BodyProfile blockProfile = engine.profileOf(block, BodyKind.BLOCK);
    if (blockProfile.preparation() == null && !attempt.isSpeculative()) {
      blockProfile.prepareSoon(block);
    }
    return blockProfile;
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
