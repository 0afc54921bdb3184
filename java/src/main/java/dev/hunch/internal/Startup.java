package dev.hunch.internal;

import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.PlainBody;
import dev.hunch.internal.engine.AnalysisThread;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.engine.Hotness;
import dev.hunch.internal.engine.Progress;
import dev.hunch.internal.engine.RunningLoops;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.report.Recording;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.run.plain.PlainRun;
import dev.hunch.internal.settings.IgnoredSettings;
import dev.hunch.internal.settings.Settings;
import dev.hunch.internal.threads.SchedulerHook;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs an instance's plain loops until its engine is worth loading. In a new JVM, loading the
 * engine takes longer than a short program's loops do. So plain loops first run here, in slices on
 * the caller, with nothing loaded but their drivers. Once they have run for a tenth of a second,
 * another thread makes the engine and analyses the body. Thread-safe.
 */
public final class Startup {
  private static final long SLICE_NANOS = 1_000_000;
  private static final int MAX_SLICE = 1 << 24;

  /**
   * Whether some instance has an engine, so that the engine's classes are loaded. Set by any
   * thread; volatile.
   */
  private static volatile boolean engineIsLoaded;

  public final RunningLoops runningLoops;

  private final @Nullable Settings settings;
  private final @Nullable String ignoredSettings;

  /** Under {@code hunch.threads=1} a plain loop has no use for an engine. */
  private final boolean isOff;

  /** How long the plain loops have run here. Any caller, unsynchronised: a hint. */
  private long nanos;

  /** Whether another thread has been asked for the engine. Any caller, unsynchronised: a hint. */
  private boolean hasRequestedEngine;

  /** Written once, under this object's lock; volatile for the readers that skip it. */
  private volatile @Nullable Dispatcher dispatcher;

  /** Whether plain loops go to the engine. Set by any thread; volatile. */
  private volatile boolean started;

  /**
   * @param settings null for the defaults, which are then not even loaded
   */
  public Startup(@Nullable Settings settings, boolean closeable) {
    this.settings = settings;
    this.ignoredSettings =
        settings == null ? null : IgnoredSettings.inWords(settings, /* lacksProtocols= */ false);
    this.runningLoops = new RunningLoops(closeable);
    this.isOff = settings != null && settings.threads() == 1;
    if (settings != null && (settings.preparesAtOnce() || settings.isolatesStrongly())) {
      var _ = dispatcher();
    }
  }

  public Settings settings() {
    return settings != null ? settings : Settings.of(Map.of());
  }

  /** The engine's dispatcher. Makes the engine if there is none yet. */
  public Dispatcher dispatcher() {
    if (!started) {
      var _ = makeDispatcher();
      started = true;
      engineIsLoaded = true;
    }
    return Objects.requireNonNull(dispatcher);
  }

  private synchronized Dispatcher makeDispatcher() {
    Dispatcher made = dispatcher;
    if (made == null) {
      made = new Dispatcher(new Engine(settings(), SchedulerHook.NONE, runningLoops));
      dispatcher = made;
    }
    return made;
  }

  /** As {@link Dispatcher#runPlain}. */
  public RunStats runPlain(
      BodyKind kind, Object body, @Nullable Object @Nullable [] items, long from, long to)
      throws Throwable {
    if (engineIsLoaded || Recording.mayBeOn()) {
      return dispatcher().runPlain(kind, body, items, from, from, to);
    }
    runningLoops.enter();
    try {
      RunStats early = runEarly(kind, body, items, from, to);
      long next = from + early.iterations;
      if (next >= to || early.stoppedEarly) {
        return early;
      }
      RunStats stats = dispatcher().runPlain(kind, body, items, from, next, to);
      if (next > from) {
        stats.ranInOrder(early.elapsedNanos);
      }
      return stats;
    } finally {
      runningLoops.leave();
    }
  }

  /** Runs slices until the loop ends or the engine is ready. */
  private RunStats runEarly(
      BodyKind kind, Object body, @Nullable Object @Nullable [] items, long from, long to)
      throws Exception {
    PlainBody plain = PlainBody.of(body.getClass());
    var _ = plain.driverFor(kind, from, to);
    RunStats stats = new RunStats();
    stats.isPlain = true;
    stats.ignored = ignoredSettings;
    stats.ranInOrder(0);
    Progress progress = null;
    try {
      for (long next = from;
          next < to && !stats.stoppedEarly && !started;
          next = from + stats.iterations) {
        stats.limit = isOff ? Limits.ONE_THREAD : Limits.NEW;
        boolean last = Long.compareUnsigned(to - next, plain.slice) <= 0;
        if (!last && progress == null) {
          progress = new Progress();
          runningLoops.watch(progress);
        }
        runSlice(plain, kind, body, items, next, last ? to : next + plain.slice, stats);
        if (progress != null) {
          progress.set(stats.iterations);
        }
      }
    } finally {
      if (progress != null) {
        runningLoops.unwatch(progress);
      }
    }
    return stats;
  }

  private void runSlice(
      PlainBody plain,
      BodyKind kind,
      Object body,
      @Nullable Object @Nullable [] items,
      long from,
      long to,
      RunStats stats)
      throws Exception {
    long began = System.nanoTime();
    long ran = plain.driverFor(kind, from, to).run(kind, body, items, from, to);
    long took = System.nanoTime() - began;
    stats.iterations += Math.abs(ran);
    stats.stoppedEarly = ran < 0;
    stats.ranInOrder(took);
    long fitting = (to - from) * SLICE_NANOS / Math.max(1, took);
    plain.slice = Math.clamp(Math.min(fitting, 4L * plain.slice), 1, MAX_SLICE);
    nanos += took;
    if (nanos >= Hotness.FIRST_WORTH_NANOS && !hasRequestedEngine && !isOff) {
      hasRequestedEngine = true;
      AnalysisThread.execute(new Start(kind, body, items));
    }
  }

  /** As {@link Engine#close}; does nothing for the shared instance. */
  public void close() {
    if (runningLoops.closeable) {
      runningLoops.close();
      Dispatcher made = dispatcher;
      if (made != null) {
        made.engine.close();
      }
    }
  }

  /**
   * Makes the engine, and prepares the body that was running. It is a class because a lambda would
   * be slow to link.
   */
  private final class Start implements Runnable {
    private final BodyKind kind;
    private final Object body;
    private final @Nullable Object items;

    Start(BodyKind kind, Object body, @Nullable Object items) {
      this.kind = kind;
      this.body = body;
      this.items = items;
    }

    @Override
    public void run() {
      Engine engine = makeDispatcher().engine;
      if (engine.obstacle == null) {
        PlainRun.prepare(engine);
        engine.profileOf(body, kind).prepareNow(body, items);
      }
      var _ = dispatcher();
    }
  }
}
