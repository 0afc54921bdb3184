package dev.hunch.internal.run.views;

import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Drivers;
import dev.hunch.internal.attempt.Initialisers;
import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.engine.BodyProfile;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.engine.Workspace;
import dev.hunch.internal.journal.ValueProtocol;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.rewrite.footprint.CallCheck;
import dev.hunch.internal.run.LoopRun;
import dev.hunch.internal.settings.Settings;
import dev.hunch.internal.tuning.ChunkCounts;
import dev.hunch.internal.tuning.Governor;
import org.jspecify.annotations.Nullable;

/** One call of an ordered loop with a {@code Tx}, whose episodes are each a {@link SlotWindow}. */
public final class ViewRun extends LoopRun {
  private static final long UNGOVERNED_EPISODE_NANOS = 20_000_000;

  private final Settings settings;
  private final Attempt attempt = new Attempt();

  private long nextChunk;
  private boolean overflowed;
  private @Nullable Shared shared;

  /** Whether the body has passed its check, and no code has run since that could undo that. */
  private boolean checked;

  /** Whether the body has code that only the caller may run in place. */
  private boolean needsCaller;

  /** What the episodes of one run have in common. */
  private record Shared(ValueProtocol protocol, Workspace workspace, Slots slots) {}

  private ViewRun(Engine engine) {
    super(engine);
    this.settings = engine.settings;
  }

  public static RunStats run(Engine engine, BodyProfile profile, Object body, long from, long to)
      throws Throwable {
    if (runsUntimed(engine, profile, from, to)) {
      Attempt attempt = new Attempt();
      long next = Driver.run(attempt, profile.kernels(), body, from, to);
      return untimed(engine, profile, next - from, attempt.isStopped());
    }
    ViewRun run = new ViewRun(engine);
    RunStats stats = run.run(profile, body, null, from, from, to);
    if (run.shared != null) {
      profile.tracking().arrayHistory.update(profile.preparation(), body);
    }
    return stats;
  }

  @Override
  protected long runInOrder(long start, long end) throws Throwable {
    long reached = Driver.run(attempt, profile().kernels(), body(), start, end);
    stats.stoppedEarly = attempt.isStopped();
    return reached;
  }

  @Override
  protected void ranUnprepared(long nanos) {
    if (profile().governor.hasLongIterations()) {
      profile().ranUnsliced(body(), nanos);
    } else {
      super.ranUnprepared(nanos);
    }
  }

  @Override
  protected void runEpisode() throws Throwable {
    long began = System.nanoTime();
    if (!checked) {
      boolean passes = passesCheck(began);
      stats.serialNanos += System.nanoTime() - began;
      if (!passes) {
        return;
      }
    }
    boolean first = shared == null;
    Shared run = shared();
    obstacle = run.protocol().obstacle();
    if (obstacle != null) {
      return;
    }
    SlotWindow.Plan plan = planEpisode();
    Kernels kernels = profile().kernels();
    if (profile().tracking().takeFirstRunAsHead()) {
      kernels = kernels.withInPlace(Drivers.shared(profile().kind).inPlace());
    }
    SlotWindow window = new SlotWindow(plan, kernels, body(), run.slots(), engine.hook);
    run.protocol().shareWith(window);
    progress.follow(() -> window.firstUnretired() - from);
    engine.workers().offer(window);
    try {
      if (first && !settings.governor()) {
        window.holdBack(engine.workers());
      }
      window.runAsCaller();
    } finally {
      engine.workers().finish(window);
      run.slots().cancelAll(false);
    }
    Throwable failure = window.failure();
    if (failure != null) {
      throw failure;
    }
    next = window.next();
    nextChunk = window.nextChunk();
    stats.stoppedEarly = window.isStopped();
    obstacle = run.protocol().obstacle();
    stats.serialNanos += run.slots().drainSerialNanos();
    account(plan, run.slots().drainCounts(), System.nanoTime() - began);
  }

  private boolean passesCheck(long began) {
    if (settings.sideEffects() == Settings.SideEffects.TRUST) {
      return passesOnTrust();
    }
    CallCheck check = check(1, began);
    if (check == null) {
      return false;
    }
    String refusal;
    try {
      refusal = check.obstacle();
      if (refusal == null) {
        refusal = check.whyEndless(/* copiesPoll= */ profile().preparation().copies() != null);
      }
    } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
      refusal = Limits.UNCHECKED;
    } finally {
      profile().release(check);
    }
    if (refusal != null) {
      refuse(refusal, began);
      return false;
    }
    // Code after irrevocable() may change any reference.
    checked = !check.footprint.hasIrrevocable;
    needsCaller = check.footprint.needsCaller();
    return true;
  }

  /**
   * The check under {@code hunch.side-effects=trust}. It refuses only a loop in a static
   * initialiser that has a barrier, since a worker could wait for that class for ever.
   */
  private boolean passesOnTrust() {
    CallCheck check = profile().checkFor(body(), null, next, 1);
    boolean allKnown = false;
    if (check != null) {
      profile().release(check);
      allKnown = check.footprint.barrier == null && !check.footprint.hasIrrevocable;
      needsCaller = check.footprint.needsCaller();
    }
    checked = allKnown || !Initialisers.isRunning();
    obstacle = checked ? null : Limits.INITIALISER;
    return checked;
  }

  private SlotWindow.Plan planEpisode() {
    Governor governor = profile().governor;
    long chunkSize =
        settings.chunk() == Settings.AUTO_CHUNK
            ? profile()
                .tracking()
                .sizer
                .size(governor.cost(engine.threads), remaining(), engine.threads)
            : settings.chunk();
    long nanos = settings.governor() ? governor.episodeNanos() : UNGOVERNED_EPISODE_NANOS;
    boolean warm = !settings.governor() || governor.isWarm();
    double costToBeat = settings.governor() ? governor.costToBeat() : Double.POSITIVE_INFINITY;
    return new SlotWindow.Plan(
        next, to, chunkSize, nextChunk, nanos, warm, needsCaller, costToBeat);
  }

  private void account(SlotWindow.Plan plan, ChunkCounts counts, long nanos) {
    stats.speculativeIterations += counts.speculativeIterations();
    stats.squashes += counts.squashes();
    overflowed = counts.overflows() > 0;
    long chunks = Math.ceilDiv(next - plan.from(), plan.chunkSize());
    profile().tracking().sizer.record(plan.chunkSize(), chunks, counts);
    ranEpisode(plan.from(), counts.warmth(), nanos);
  }

  private Shared shared() {
    if (shared == null) {
      Workspace workspace = engine.workspaces().borrow();
      ValueProtocol protocol =
          new ValueProtocol(
              profile().tracking().accessProfiles,
              profile().preparation().roots().dataOf(body()),
              engine.simd());

      shared = new Shared(protocol, workspace, new Slots(protocol, workspace, engine.threads));
      stats.details().notVectorised = engine.whyNoSimdAsDemanded();
    }
    return shared;
  }

  @Override
  protected String limitOfSpeculation() {
    return overflowed
        ? Limits.BUFFERS
        : profile().tracking().sizer.squashesOften() ? Limits.DEPENDENT : Limits.THREADS;
  }

  @Override
  protected void finish() {
    if (shared != null) {

      stats.bufferBytes = shared.workspace().heldBytes();
      engine.workspaces().giveBack(shared.workspace());
    }
  }
}
