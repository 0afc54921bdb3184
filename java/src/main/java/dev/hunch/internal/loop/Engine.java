package dev.hunch.internal.loop;

import dev.hunch.internal.atomic.Blocks;
import dev.hunch.internal.atomic.IsolatedView;
import dev.hunch.internal.atomic.Nesting;
import dev.hunch.internal.bytecode.Preparation;
import dev.hunch.internal.bytecode.emit.Frames;
import dev.hunch.internal.config.AtomicSettings.Isolation;
import dev.hunch.internal.config.Choice;
import dev.hunch.internal.config.Settings;
import dev.hunch.internal.diagnose.Events;
import dev.hunch.internal.diagnose.Limits;
import dev.hunch.internal.diagnose.LoopEvent;
import dev.hunch.internal.htm.Hardware;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.protocol.CommitManager;
import dev.hunch.internal.simd.Simd;
import dev.hunch.internal.tx.Attempt;
import dev.hunch.internal.tx.BodyKind;
import dev.hunch.internal.tx.Driver;
import dev.hunch.internal.tx.Idle;
import dev.hunch.internal.tx.Kernels;
import dev.hunch.internal.tx.Outside;
import dev.hunch.internal.tx.Running;
import dev.hunch.internal.tx.Tally;
import dev.hunch.internal.tx.View;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The threads, buffers and memory of bodies behind one {@code Hunch}. Thread-safe. */
public final class Engine {
  private static final int CLOSED = Integer.MIN_VALUE;

  final Settings settings;
  final int threads;
  final WorkerPool workers;
  final Workspaces workspaces;
  final Simd simd;
  final Probe probe;
  final CommitManager commitManager = new CommitManager();

  /** Why no loop of this engine can speculate, or null. */
  final @Nullable String obstacle;

  /** How far the loop of each calling thread has come. Each adds and removes its own. */
  final Map<Thread, LongSupplier> watched = new ConcurrentHashMap<>();

  private final Function<Region, View> isolator;
  private final ClassValue<BodyProfile.ByKind> profiles;

  /** The number of loops running, plus {@link #CLOSED}. Updated atomically by their callers. */
  private final AtomicInteger state = new AtomicInteger();

  /** Any thread, plainly: all its fields are final, and a second one would do as well. */
  private @Nullable Blocks blocks;

  /** Set by a tool that is this engine's only caller, plainly, between its loops. */
  public @Nullable Understudy understudy;

  public Engine(Settings settings) {
    this(settings, Probe.NONE);
  }

  Engine(Settings settings, Probe probe) {
    this.settings = settings;
    // Threads beyond the cores only make the head wait for its turn.
    this.threads =
        settings.governor()
            ? Math.min(settings.threads(), Math.max(2, Runtime.getRuntime().availableProcessors()))
            : settings.threads();
    this.workers = new WorkerPool(threads - 1);
    this.workspaces = new Workspaces(settings, threads);
    this.simd = new Simd(settings.simd());
    this.probe = probe;
    this.isolator = region -> new IsolatedView(blocks(), region);
    if (settings.atomic().isolation() == Isolation.STRONG) {
      Outside.isolate(isolator);
    }
    this.profiles = BodyProfile.cache(settings);
    boolean bigEndian = ByteOrder.nativeOrder() == ByteOrder.BIG_ENDIAN;
    this.obstacle = threads == 1 ? Limits.ONE_THREAD : bigEndian ? Limits.BIG_ENDIAN : null;
  }

  /** Runs an ordered loop, and throws whatever its body or one of its actions does. */
  public Tally run(BodyKind kind, Object body, long from, long to) throws Throwable {
    BodyProfile profile = profileOf(body, kind);
    Attempt outer = Attempt.current();
    if (outer != null) {
      return runNested(outer, profile, body, from, to);
    }
    return runOutermost(profile, body, from, to, /* ordered= */ true);
  }

  private Tally runOutermost(BodyProfile profile, Object body, long from, long to, boolean ordered)
      throws Throwable {
    enter();
    try {
      LoopEvent event = Events.loopBegins();
      Tally tally =
          ordered
              ? runOrdered(profile, body, from, to)
              : new UnorderedRun(this, profile, body, from, to).run();
      profile.describeIn(tally);
      Events.loopEnds(event, body, tally);
      return tally;
    } catch (Throwable thrown) {
      Frames.restore(thrown);
      throw thrown;
    } finally {
      state.decrementAndGet();
    }
  }

  private Tally runOrdered(BodyProfile profile, Object body, long from, long to) throws Throwable {
    if (from < to && settings.preparesAtOnce()) {
      Preparation preparation = profile.prepareNow(body);
      if (settings.check()) {
        return Rehearsal.run(this, preparation, body, from, to);
      }
    }
    if (understudy != null && profile.kind != BodyKind.BLOCK) {
      return understudy.run(Understudy.Loop.of(this, profile, body, from, to));
    }
    return profile.kind == BodyKind.BLOCK
        ? new RegionRun(this, profile, body).run()
        : LoopRun.run(this, profile, body, from, to);
  }

  /** The iterations that the loop called by a thread has completed, if it is running a long one. */
  public OptionalLong progressOf(Thread caller) {
    LongSupplier progress = watched.get(caller);
    return progress == null ? OptionalLong.empty() : OptionalLong.of(progress.getAsLong());
  }

  public Hardware hardware() {
    return blocks().hardware;
  }

  /** Made on first use, which may load the native module: ordered loops must not wait for that. */
  Blocks blocks() {
    Blocks made = blocks;
    if (made == null) {
      made = new Blocks(settings.atomic());
      blocks = made;
    }
    return made;
  }

  BodyProfile profileOf(Object body, BodyKind kind) {
    return profiles.get(body.getClass()).of(kind);
  }

  private Tally runNested(Attempt outer, BodyProfile profile, Object body, long from, long to)
      throws Throwable {
    Tally tally = new Tally();
    tally.limit = Limits.NESTED;
    try {
      Driver.runNested(outer, nestedKernels(outer, profile, body), body, from, to, tally);
    } catch (Exception mayBeCaughtByTheOuterBody) {
      Frames.restore(mayBeCaughtByTheOuterBody);
      throw mayBeCaughtByTheOuterBody;
    }
    return tally;
  }

  /** A speculative stack may be nearly full, so nothing is prepared from one. */
  private Kernels nestedKernels(Attempt outer, BodyProfile profile, Object body) {
    // While close() waits for the outer loop, that loop's inner calls must still run.
    if (state.get() == CLOSED) {
      throw closed();
    }
    return outer.isSpeculative() && outer.orderedLoops > 0
        ? profile.kernels()
        : profile.kernelsForCall(body);
  }

  /** Runs an atomic block, and returns its result if it has one. */
  public @Nullable Object runAtomically(BodyKind kind, Object body) throws Throwable {
    BodyProfile profile = profileOf(body, kind);
    Attempt outer = Attempt.current();
    if (outer != null) {
      return Nesting.run(outer, nestedKernels(outer, profile, body), body, 0);
    }
    if (state.get() < 0) {
      throw closed();
    }
    try {
      return blocks().run(profile.kernelsForCall(body), body, 0, null);
    } catch (Throwable thrown) {
      Frames.restore(thrown);
      throw thrown;
    }
  }

  /** Runs each iteration of a loop as an atomic block. */
  public Tally runUnordered(Object body, long from, long to) throws Throwable {
    BodyProfile profile = profileOf(body, BodyKind.INT);
    Attempt outer = Attempt.current();
    if (outer != null) {
      Tally tally = new Tally();
      tally.limit = Limits.NESTED;
      for (; tally.iterations < to - from; tally.iterations++) {
        outer.poll();
        var _ =
            Nesting.run(outer, nestedKernels(outer, profile, body), body, from + tally.iterations);
      }
      return tally;
    }
    return runOutermost(profile, body, from, to, /* ordered= */ false);
  }

  private void enter() {
    int running;
    do {
      running = state.get();
      if (running < 0) {
        throw closed();
      }
    } while (!state.compareAndSet(running, running + 1));
  }

  private static IllegalStateException closed() {
    return new IllegalStateException("This Hunch is closed");
  }

  /** Refuses new loops, waits for the running ones, and frees threads and buffers. */
  public void close() {
    if (Running.attempt() != null) {
      throw new IllegalStateException("close() waits for all loops, so a loop cannot call it");
    }
    state.getAndUpdate(running -> running | CLOSED);
    for (int rounds = 0; state.get() != CLOSED; ) {
      rounds = Idle.pause(rounds);
    }
    Outside.release(isolator);
    workers.close();
    commitManager.close();
    workspaces.close();
  }

  @Nullable String whyNoSimdAsDemanded() {
    return settings.simd() == Choice.ON ? simd.whyScalar().orElse(null) : null;
  }
}
