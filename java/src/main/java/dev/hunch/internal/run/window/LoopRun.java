package dev.hunch.internal.run.window;

import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.engine.BodyProfile;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.engine.Protocols;
import dev.hunch.internal.engine.Workspace;
import dev.hunch.internal.protocol.CannotSpeculate;
import dev.hunch.internal.protocol.Protocol;
import dev.hunch.internal.protocol.keyed.RunContext;
import dev.hunch.internal.report.Events;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.report.Tally;
import dev.hunch.internal.rewrite.Preparation;
import dev.hunch.internal.settings.Settings;
import dev.hunch.internal.tuning.ChunkCounts;
import dev.hunch.internal.tuning.Governor;
import org.jspecify.annotations.Nullable;

/** One call of an ordered loop: sequential slices and parallel episodes, led by the caller. */
public final class LoopRun {
  /** A slice is at most this many times the one before, in case early iterations were cheap. */
  private static final int SLICE_GROWTH = 16;

  private static final long UNGOVERNED_EPISODE_NANOS = 20_000_000;

  private final Engine engine;
  private final Settings settings;
  private final BodyProfile profile;
  private final Governor governor;
  private final Object body;
  private final long from;
  private final long to;
  private final Tally tally = new Tally();
  private final Attempt attempt = new Attempt();

  private long next;
  private long lastSlice;
  private long nextChunk;
  private boolean overflowed;

  /** Why nothing more of this call can run ahead, once that is known. */
  private @Nullable String obstacle;

  private @Nullable Shared shared;

  // For progress(). Written by the caller; volatile.
  private volatile long done;
  private volatile @Nullable Window episode;

  private boolean watched;

  /** What the episodes of one run have in common. */
  private record Shared(Protocol protocol, Workspace workspace, Slots slots) {}

  private LoopRun(Engine engine, BodyProfile profile, Object body, long from, long to) {
    this.engine = engine;
    this.settings = engine.settings;
    this.profile = profile;
    this.governor = profile.governor;
    this.body = body;
    this.from = from;
    this.to = to;
    this.next = from;
    this.obstacle = engine.obstacle;
  }

  public static Tally run(Engine engine, BodyProfile profile, Object body, long from, long to)
      throws Throwable {
    Preparation preparation = profile.preparation();
    if (preparation == null || !goesUntimed(engine, profile.governor, to - from)) {
      return new LoopRun(engine, profile, body, from, to).run();
    }
    Attempt attempt = new Attempt();
    long next = Driver.run(attempt, preparation.kernels(), body, from, to);
    Tally tally = new Tally();
    tally.iterations = next - from;
    tally.stoppedEarly = attempt.isStopped();
    String obstacle = engine.obstacle != null ? engine.obstacle : preparation.obstacle();
    tally.limit = obstacle != null ? obstacle : Limits.SHORT;
    return tally;
  }

  /**
   * Whether a call is so short that the clock and the bookkeeping would show. Some are timed all
   * the same, or one that turned out far longer than its forerunners would never be noticed.
   */
  private static boolean goesUntimed(Engine engine, Governor governor, long iterations) {
    return engine.settings.governor()
        && iterations > SLICE_GROWTH
        && governor.isShort(iterations)
        && !governor.isDueForTiming();
  }

  private Tally run() throws Throwable {
    try {
      while (next < to && !tally.stoppedEarly) {
        step();
        if (watched) {
          done = next - from;
        }
      }
    } finally {
      if (watched) {
        engine.watched.remove(Thread.currentThread());
      }
      if (shared != null) {
        shared.protocol().close(tally);
        tally.bufferBytes = shared.workspace().heldBytes();
        engine.workspaces.giveBack(shared.workspace());
      }
    }
    Preparation preparation = profile.preparation();
    if (shared != null && preparation != null) {
      profile.notes.update(preparation, body);
    }
    tally.iterations = next - from;
    return tally;
  }

  /** Lets other threads follow the loop. One that is known to be short is spared this. */
  private void watch() {
    if (!watched) {
      watched = true;
      engine.watched.put(Thread.currentThread(), this::progress);
    }
  }

  private long progress() {
    Window window = episode;
    return window == null ? done : Math.max(done, window.firstUnretired() - from);
  }

  private void step() throws Throwable {
    Preparation preparation = profile.preparation();
    if (preparation == null) {
      tally.limit = obstacle != null ? obstacle : Limits.NEW;
      profile.ranUnprepared(body, runSlice());
      return;
    }
    if (obstacle == null) {
      obstacle = preparation.obstacle();
      if (obstacle != null) {
        Events.fallback(body, obstacle);
      }
    }
    if (obstacle != null) {
      runSlice();
      tally.limit = obstacle;
    } else if (!settings.governor()) {
      runEpisode(preparation);
    } else if (governor.isShort(remaining())) {
      tally.limit = next == from ? Limits.SHORT : tally.limit;
      runSlice();
    } else if (!governor.wantsParallel()) {
      tally.limit = verdict();
      runSlice();
    } else if (engine.workers.isSaturated()) {
      tally.limit = Limits.BUSY;
      runSlice();
    } else {
      runEpisode(preparation);
    }
  }

  /** Runs and times a stretch on the caller, and returns its nanoseconds. */
  private long runSlice() throws Throwable {
    watch();
    long size = governor.sliceSize();
    if (lastSlice > 0) {
      size = Math.min(size, lastSlice * SLICE_GROWTH);
    }
    long start = next;
    long began = System.nanoTime();
    long end = remaining() / 2 < size ? to : next + size;
    next = Driver.run(attempt, profile.kernels(), body, next, end);
    long nanos = System.nanoTime() - began;
    tally.stoppedEarly = attempt.isStopped();
    lastSlice = next - start;
    record(false, lastSlice, nanos);
    return nanos;
  }

  private void record(boolean inParallel, long iterations, long nanos) {
    if (governor.record(inParallel, iterations, nanos) && settings.governor()) {
      Events.fallback(body, verdict());
    }
  }

  private void runEpisode(Preparation preparation) throws Throwable {
    long began = System.nanoTime();
    watch();
    boolean first = shared == null;
    if (first && preparation.neededClasses().mayWaitForThisThread()) {
      obstacle = Limits.INITIALISER;
      return;
    }
    Shared run;
    try {
      run = shared(preparation);
    } catch (CannotSpeculate lack) {
      obstacle = lack.getMessage();
      return;
    }
    Window.Plan plan = planEpisode();
    Kernels kernels = preparation.kernels();
    if (profile.leadsOnTrial()) {
      kernels = new Kernels(profile.kind.ordinary.inPlace(), kernels.ahead(), kernels.buffered());
    }
    Window window = new Window(plan, kernels, body, run.slots(), engine.probe);
    run.protocol().join(window);
    episode = window;
    engine.workers.offer(window);
    try {
      window.lead(first && !settings.governor());
    } finally {
      engine.workers.finish(window);
      run.slots().cancelAll(false);
    }
    Throwable failure = window.failure();
    if (failure != null) {
      throw failure;
    }
    next = window.next();
    nextChunk = window.nextChunk();
    tally.stoppedEarly = window.isStopped();
    obstacle = run.protocol().obstacle();
    account(plan, run.slots().drainCounts(), System.nanoTime() - began);
  }

  private Window.Plan planEpisode() {
    long chunkSize =
        settings.chunk() == Settings.AUTO_CHUNK
            ? profile.sizer.size(governor.cost(engine.threads), remaining(), engine.threads)
            : settings.chunk();
    long nanos = settings.governor() ? governor.episodeNanos() : UNGOVERNED_EPISODE_NANOS;
    boolean warm = !settings.governor() || governor.isWarm();
    return new Window.Plan(next, to, chunkSize, nextChunk, nanos, warm);
  }

  private void account(Window.Plan plan, ChunkCounts counts, long nanos) {
    long iterations = next - plan.from();
    tally.speculativeIterations += counts.speculativeIterations();
    tally.squashes += counts.squashes();
    overflowed = counts.overflows() > 0;
    long chunks = Math.ceilDiv(iterations, plan.chunkSize());
    profile.sizer.record(plan.chunkSize(), chunks, counts);
    governor.ranAhead(counts.warmth());
    if (plan.from() == from && next == to) {
      governor.ranWholeCall(nanos);
    }
    record(true, iterations, nanos);
    tally.limit = settings.governor() ? verdict() : limitOfSpeculation();
  }

  private Shared shared(Preparation preparation) throws CannotSpeculate {
    if (shared == null) {
      Workspace workspace = engine.workspaces.borrow();
      try {
        Protocol protocol =
            Protocols.forRun(
                new RunContext(
                    settings,
                    profile.habits,
                    preparation.roots().regionsOf(body),
                    engine.simd,
                    engine.threads * Workspace.POOLS_PER_THREAD,
                    workspace.tables(),
                    engine.commitManager));
        shared = new Shared(protocol, workspace, new Slots(protocol, workspace, engine.threads));
      } catch (CannotSpeculate lack) {
        engine.workspaces.giveBack(workspace);
        throw lack;
      }
      tally.notVectorised = engine.whyNoSimdAsDemanded();
    }
    return shared;
  }

  private String limitOfSpeculation() {
    return overflowed
        ? Limits.BUFFERS
        : profile.sizer.squashesOften() ? Limits.DEPENDENT : Limits.THREADS;
  }

  private String verdict() {
    String limit = limitOfSpeculation();
    if (!limit.equals(Limits.THREADS)) {
      return limit;
    }
    return !governor.hasCompared() ? Limits.NEW : governor.parallelWins() ? limit : Limits.LIGHT;
  }

  /** Saturates, since the whole range of a {@code long} has more iterations than one can count. */
  private long remaining() {
    long count = to - next;
    return count < 0 ? Long.MAX_VALUE : count;
  }
}
