package dev.hunch.internal.run.window;

import dev.hunch.internal.engine.CopyProfile;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.engine.Progress;
import dev.hunch.internal.engine.Workspace;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.report.Tally;
import dev.hunch.internal.rewrite.Rewrites;
import dev.hunch.internal.run.Round;
import dev.hunch.internal.settings.Settings;
import dev.hunch.internal.tuning.ChunkCounts;
import dev.hunch.internal.tuning.Governor;
import java.util.Objects;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The rounds of one call in which a plain body runs as a copy, each in a {@link Window}.
 *
 * <p>A barrier, an exception and a failed guard all end a round in the same way. The head commits
 * the iterations before it and closes the window. Once the workers have left, the caller runs that
 * iteration in the unchanged body.
 */
public final class CopyRounds implements Slots.Maker, LongSupplier {
  private static final long UNGOVERNED_ROUND_NANOS = 20_000_000;

  /** A round that comes less far than this, for each thread, before a barrier was not worth it. */
  private static final int WORTHWHILE_ITERATIONS = 2;

  /** A check takes longer the more iterations it covers, and a barrier wastes the rest of it. */
  private static final int GROWTH = 4;

  final Round round;
  final Thread caller = Thread.currentThread();

  /** Head only, and then the caller. */
  final Tally tally;

  private final Engine engine;
  private final Workspace workspace;
  private final Slots slots;

  // Written by the caller before it opens a window.
  private Rewrites.@Nullable Fit fit;
  private long doneBefore;

  /** Written by the caller; volatile for whoever asks how far the loop is. */
  private volatile @Nullable Window window;

  // The last barrier that a copy met, and whether it was left to the caller. Written by the head.
  @Nullable String barrier;
  boolean endsEarly;

  private long mostIterations = Integer.MAX_VALUE;
  private long inOrder = 1;

  public CopyRounds(Engine engine, Round round, Workspace workspace, Tally tally) {
    this.engine = engine;
    this.round = round;
    this.workspace = workspace;
    this.tally = tally;
    this.slots = new Slots(engine.threads, false, this);
  }

  @Override
  public Slot make(Window first, int index) {
    return new CopySlot(this, first, workspace.chunkRun(index, engine.simd()));
  }

  Rewrites.Fit fit() {
    return Objects.requireNonNull(fit);
  }

  /** How long the next round should be at most. */
  public long mostIterations() {
    return mostIterations;
  }

  /**
   * Runs the round, or its iterations up to a barrier.
   *
   * @param done how many iterations of the call came before it
   * @return how many iterations the caller must then run in order
   */
  public long run(Rewrites.Fit copy, Progress progress, long done) throws Throwable {
    boolean holdBack = tally.speculativeIterations == 0 && !engine.settings.governor();
    fit = copy;
    doneBefore = done;
    barrier = null;
    endsEarly = false;
    Window.Plan plan = plan(copy);
    Window open = new Window(plan, slots, engine.probe);
    window = open;
    progress.follow(this);
    engine.workers().offer(open);
    try {
      open.lead(holdBack);
    } finally {
      engine.workers().finish(open);
      slots.cancelAll(endsEarly);
      progress.follow(null);
    }
    Throwable failure = open.failure();
    if (failure != null) {
      throw failure;
    }
    round.kept = (int) (open.next() - round.from);
    tally.stoppedEarly = open.isStopped();
    account(plan.chunkSize(), slots.drainCounts());
    return afterRound();
  }

  private Window.Plan plan(Rewrites.Fit copy) {
    Settings settings = engine.settings;
    Governor governor = round.profile().governor;
    long chunkSize =
        settings.chunk() == Settings.AUTO_CHUNK
            ? round
                .profile()
                .copying
                .sizer
                .size(governor.cost(engine.threads), round.count, engine.threads)
            : settings.chunk();
    long nanos = settings.governor() ? 2 * governor.episodeNanos() : UNGOVERNED_ROUND_NANOS;
    boolean warm = !settings.governor() || governor.hasCompared();
    // The caller never waits for a copy that is still cold, if it can do the work itself.
    return new Window.Plan(
        round.from,
        round.from + round.count,
        chunkSize,
        0,
        nanos,
        warm,
        !warm && copy.allowsOriginal());
  }

  private void account(long chunkSize, ChunkCounts counts) {
    CopyProfile hints = round.profile().copying;
    tally.speculativeIterations += counts.speculativeIterations();
    tally.squashes += counts.squashes();
    round.warmth = counts.warmth();
    hints.sizer.record(chunkSize, Math.ceilDiv(round.kept, chunkSize), counts);
    hints.limit =
        barrier != null ? barrier : hints.sizer.squashesOften() ? Limits.DEPENDENT : Limits.THREADS;
  }

  private long afterRound() {
    long worthwhile = (long) WORTHWHILE_ITERATIONS * engine.threads;
    if (!endsEarly) {
      mostIterations = Math.min(Integer.MAX_VALUE, GROWTH * mostIterations);
      return 0;
    }
    mostIterations = GROWTH * Math.max(round.kept, GROWTH * worthwhile);
    // Where barriers come thick and fast, more and more is left to the caller.
    inOrder = round.kept < worthwhile ? Math.min(2 * inOrder, Integer.MAX_VALUE) : 1;
    return Math.max(1, inOrder / GROWTH);
  }

  /** How many iterations of the call are done. Any thread. */
  @Override
  public long getAsLong() {
    Window open = window;
    return open == null ? 0 : doneBefore + open.firstUnretired() - round.from;
  }

  /** Lets go of the user's objects. */
  public void release() {
    workspace.releaseChunkRuns();
  }
}
