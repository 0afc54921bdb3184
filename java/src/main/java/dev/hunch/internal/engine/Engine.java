package dev.hunch.internal.engine;

import dev.hunch.internal.atomic.Blocks;
import dev.hunch.internal.atomic.IsolatedView;
import dev.hunch.internal.atomic.algorithm.Transactions;
import dev.hunch.internal.atomic.hardware.Hardware;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.OutsideAccess;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.report.Events;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.settings.Choice;
import dev.hunch.internal.settings.Settings;
import dev.hunch.internal.threads.SchedulerHook;
import dev.hunch.internal.threads.WorkerPool;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Owns the workers, the buffers and the body profiles of one {@code Hunch}. Whatever only a
 * parallel run needs is made on first use, so that a short program loads none of it. Thread-safe.
 */
public final class Engine {
  private static final int MAX_SPARE_RUNS = 16;
  private static final long LOGGING_DELAY_NANOS = 1_000_000_000;

  public final Settings settings;
  public final int threads;
  public final SchedulerHook hook;
  public final RunningLoops runningLoops;

  /** Why no loop of this engine can speculate, or null. */
  public final @Nullable String obstacle;

  /** Finished {@code PlainRun} objects, kept for reuse. Guarded by its own lock. */
  private final List<Object> spareRuns = new ArrayList<>();

  private final long madeAt = System.nanoTime();

  /** Whether the logger has been asked for. Any caller, unsynchronised: a hint. */
  private boolean logs;

  private final Profiles profiles = new Profiles();

  private final @Nullable Function<ArrayData, View> isolator;

  /** Set by any thread, unsynchronised: all its fields are final, and a duplicate is harmless. */
  private @Nullable Blocks blocks;

  /** Written once, under this engine's lock; volatile for the readers that skip it. */
  private volatile @Nullable Parallel parallel;

  /** The parts that only a parallel run needs. */
  private static final class Parallel implements Runnable {
    final WorkerPool workers;
    final Workspaces workspaces;

    Parallel(Settings settings, int threads) {
      workers = new WorkerPool(threads - 1, this);
      workspaces = new Workspaces(settings, threads, workers);
    }

    /** Called when the last worker has ended. */
    @Override
    public void run() {
      workspaces.dropSpares();
    }
  }

  public Engine(Settings settings) {
    this(settings, SchedulerHook.NONE, new RunningLoops(/* closeable= */ true));
  }

  public Engine(Settings settings, SchedulerHook hook, RunningLoops runningLoops) {
    this.settings = settings;
    // With more threads than cores, the head would have to wait for a core.
    this.threads =
        settings.governor()
            ? Math.min(settings.threads(), Math.max(2, Runtime.getRuntime().availableProcessors()))
            : settings.threads();
    this.hook = hook;
    this.logs = threads == 1;
    this.runningLoops = runningLoops;
    if (settings.isolatesStrongly()) {
      this.isolator = data -> new IsolatedView(blocks(), data);
      OutsideAccess.isolate(isolator);
    } else {
      this.isolator = null;
    }
    boolean bigEndian = ByteOrder.nativeOrder() == ByteOrder.BIG_ENDIAN;
    this.obstacle = threads == 1 ? Limits.ONE_THREAD : bigEndian ? Limits.BIG_ENDIAN : null;
    if (settings.atomic().hardware().required()) {
      var _ = hardware();
    }
  }

  public WorkerPool workers() {
    return parallel().workers;
  }

  public Workspaces workspaces() {
    return parallel().workspaces;
  }

  public Simd simd() {
    return new Simd(settings.simd());
  }

  private Parallel parallel() {
    Parallel made = parallel;
    return made != null ? made : makeParallel();
  }

  private synchronized Parallel makeParallel() {
    Parallel made = parallel;
    if (made == null) {
      made = new Parallel(settings, threads);
      parallel = made;
    }
    return made;
  }

  /** What {@link #keepSpareRun} was last given, or null. */
  public @Nullable Object takeSpareRun() {
    synchronized (spareRuns) {
      return spareRuns.isEmpty() ? null : spareRuns.removeLast();
    }
  }

  public void keepSpareRun(Object run) {
    synchronized (spareRuns) {
      if (spareRuns.size() < MAX_SPARE_RUNS) {
        spareRuns.add(run);
      }
    }
  }

  /**
   * Starts logging once the engine is a second old. The logger is slow to load, and would take a
   * core from the first parallel rounds.
   */
  public void startLoggingIfDue() {
    if (!logs && System.nanoTime() - madeAt > LOGGING_DELAY_NANOS) {
      logs = true;
      AnalysisThread.execute(Events::startLogging);
    }
  }

  public Hardware hardware() {
    return blocks().hardware;
  }

  /**
   * Runs the atomic blocks. It is made on first use, since that may load the native module, which
   * most loops do not need.
   */
  public Blocks blocks() {
    Blocks made = blocks;
    if (made == null) {
      made = new Blocks(settings.atomic(), Transactions.FACTORY);
      blocks = made;
    }
    return made;
  }

  public BodyProfile profileOf(Object body, BodyKind kind) {
    @Nullable BodyProfile[] byKind = profiles.get(body.getClass());
    BodyProfile profile = byKind[kind.index()];
    if (profile == null) {
      // Any thread, unsynchronised: a profile's state is final or volatile, and a profile that is
      // lost in a race only costs time.
      profile = new BodyProfile(body.getClass(), kind, settings);
      byKind[kind.index()] = profile;
    }
    return profile;
  }

  /** Refuses new loops, waits for the running ones, and frees threads and buffers. */
  public void close() {
    runningLoops.close();
    if (isolator != null) {
      OutsideAccess.release(isolator);
    }
    synchronized (spareRuns) {
      spareRuns.clear();
    }
    profiles.clear();
    Parallel made = parallel;
    if (made != null) {
      made.workers.close();

      made.workspaces.dropSpares();
    }
  }

  /** Why scalar code runs although {@code hunch.simd=on}; otherwise null. */
  public @Nullable String whyNoSimdAsDemanded() {
    return settings.simd() == Choice.ON ? simd().whyScalar().orElse(null) : null;
  }
}
