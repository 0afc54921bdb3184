package dev.hunch.internal.engine;

import dev.hunch.internal.atomic.Blocks;
import dev.hunch.internal.atomic.IsolatedView;
import dev.hunch.internal.atomic.algorithm.Transactions;
import dev.hunch.internal.atomic.hardware.Hardware;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.Outside;
import dev.hunch.internal.attempt.Running;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.protocol.keyed.CommitManager;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.settings.AtomicSettings.Isolation;
import dev.hunch.internal.settings.Choice;
import dev.hunch.internal.settings.Settings;
import dev.hunch.internal.threads.Idle;
import dev.hunch.internal.threads.Probe;
import dev.hunch.internal.threads.WorkerPool;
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

  public final Settings settings;
  public final int threads;
  public final WorkerPool workers;
  public final Workspaces workspaces;
  public final Simd simd;
  public final Probe probe;
  public final CommitManager commitManager = new CommitManager();

  /** Why no loop of this engine can speculate, or null. */
  public final @Nullable String obstacle;

  /** How far the loop of each calling thread has come. Each adds and removes its own. */
  public final Map<Thread, LongSupplier> watched = new ConcurrentHashMap<>();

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

  public Engine(Settings settings, Probe probe) {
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

  /** The iterations that the loop called by a thread has completed, if it is running a long one. */
  public OptionalLong progressOf(Thread caller) {
    LongSupplier progress = watched.get(caller);
    return progress == null ? OptionalLong.empty() : OptionalLong.of(progress.getAsLong());
  }

  public Hardware hardware() {
    return blocks().hardware;
  }

  /** Made on first use, which may load the native module: ordered loops must not wait for that. */
  public Blocks blocks() {
    Blocks made = blocks;
    if (made == null) {
      made = new Blocks(settings.atomic(), Transactions.FACTORY);
      blocks = made;
    }
    return made;
  }

  public BodyProfile profileOf(Object body, BodyKind kind) {
    return profiles.get(body.getClass()).of(kind);
  }

  /** Counts a loop as running, until {@link #leave}. */
  public void enter() {
    int running;
    do {
      running = state.get();
      if (running < 0) {
        throw closed();
      }
    } while (!state.compareAndSet(running, running + 1));
  }

  public void leave() {
    state.decrementAndGet();
  }

  public void requireOpen() {
    if (state.get() < 0) {
      throw closed();
    }
  }

  /** While {@link #close} waits for an outer loop, that loop's inner calls must still run. */
  public void requireOpenOrClosing() {
    if (state.get() == CLOSED) {
      throw closed();
    }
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

  public @Nullable String whyNoSimdAsDemanded() {
    return settings.simd() == Choice.ON ? simd.whyScalar().orElse(null) : null;
  }
}
