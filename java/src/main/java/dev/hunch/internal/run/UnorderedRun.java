package dev.hunch.internal.run;

import dev.hunch.internal.atomic.BlockCode;
import dev.hunch.internal.atomic.Domain;
import dev.hunch.internal.attempt.Initialisers;
import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.engine.BodyProfile;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.engine.Progress;
import dev.hunch.internal.memory.Longs;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.settings.Settings;
import dev.hunch.internal.threads.Job;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Runs one call of {@code forRangeUnordered}. Threads take chunks, and run each iteration as an
 * atomic block.
 */
public final class UnorderedRun extends Job implements BlockCode {
  /** Chunks shrink with the work that is left, so that threads finish together. */
  private static final int CHUNKS_PER_THREAD = 16;

  private static final int LONGEST_CHUNK = 1024;

  private final Engine engine;
  private final BodyProfile profile;
  private final Object body;
  private final long to;
  private final long began = System.nanoTime();

  /** The first iteration not yet taken. Any thread, by compare-and-set. */
  private final AtomicLong untaken;

  /** How the body may run, as found when {@link Domain#serialRuns} had this value. */
  private record Checked(Ways ways, long serialRuns) {}

  /** The last check that found the body clean. Any thread; volatile. */
  private volatile Checked checked = new Checked(Ways.UNCHANGED, -1);

  /**
   * Why the caller's current chunk runs serially, or null. Written by the caller before it offers
   * the job.
   */
  private @Nullable Ways refusal;

  /** Iterations in finished chunks. Any thread, atomically. */
  private final LongAdder done = new LongAdder();

  /** Set by a thread whose iteration threw; volatile. */
  private volatile boolean failed;

  // Guarded by the lock.
  private final RunStats total = new RunStats();
  private @Nullable Throwable failure;

  /**
   * The start and end of each range in which a worker's stack overflowed. The caller, whose stack
   * may be larger, runs these last. Guarded by the lock.
   */
  private final Longs leftovers = new Longs();

  public UnorderedRun(Engine engine, BodyProfile profile, Object body, long from, long to) {
    super(engine.threads);
    this.engine = engine;
    this.profile = profile;
    this.body = body;
    this.to = to;
    this.untaken = new AtomicLong(from);
  }

  public RunStats run() throws Throwable {
    Progress progress = new Progress();
    progress.follow(done::sum);
    engine.runningLoops.watch(progress);
    try {
      return runWatched();
    } finally {
      engine.runningLoops.unwatch(progress);
    }
  }

  private RunStats runWatched() throws Throwable {
    String obstacle = whyNotShared();
    String whySerial = runWhileSerial();
    if (obstacle != null || whySerial != null) {
      work(0);
      return outcome(Objects.requireNonNullElse(obstacle, whySerial), false);
    }
    long first = untaken.get();
    engine.workers().offer(this);
    try {
      if (!engine.settings.governor()) {
        engine.workers().holdBack(this, () -> untaken.get() == first);
      }
      work(0);
    } finally {
      engine.workers().finish(this);
    }
    runLeftovers();
    return outcome(Limits.THREADS, true);
  }

  /**
   * Runs ever longer chunks on the caller, until the body is known to change only Hunch memory.
   *
   * @return why the body must run serially, if the loop ended first; otherwise null
   */
  private @Nullable String runWhileSerial() throws Throwable {
    String why = null;
    for (long size = 1; untaken.get() < to; size += size / 2 + 1) {
      profile.effects().countCall(body);
      long serialRuns = Domain.serialRuns();
      Ways ways = profile.effects().check(body);
      why = ways.whySerial();
      if (why == null) {
        refusal = null;
        checked = new Checked(ways, serialRuns);
        break;
      }
      // An effect may depend on its thread, so a loop that may have one is not shared.
      refusal = Ways.serially(why);
      long start = untaken.get();
      long before = System.nanoTime();
      boolean isNew = why.equals(Limits.NEW);
      untaken.set(Math.min(to, start + (isNew ? Math.min(size, chunkSize(to - start)) : size)));
      runChunk(start, untaken.get(), total, false);
      profile.effects().ranUnprepared(body, System.nanoTime() - before);
      size = Math.min(size, Integer.MAX_VALUE);
    }
    return why;
  }

  /**
   * Checks the body again only after a serial run, on any thread, since nothing else can change
   * what its calls reach.
   */
  @Override
  public Ways waysOf(Object sameBody) {
    if (refusal != null) {
      return refusal;
    }
    long serialRuns = Domain.serialRuns();
    Checked last = checked;
    if (serialRuns == last.serialRuns() && !profile.effects().isTrusted()) {
      return last.ways();
    }
    Ways ways = profile.effects().waysOf(sameBody);
    if (ways.whySerial() == null
        && (serialRuns != last.serialRuns() || !Objects.equals(ways.copy(), last.ways().copy()))) {
      checked = new Checked(ways, serialRuns);
    }
    return ways;
  }

  @Override
  public Kernels kernelsFor(Object sameBody) {
    return profile.effects().kernelsFor(sameBody);
  }

  @Override
  public boolean suitsHardware(Object sameBody) {
    return profile.effects().suitsHardware(sameBody);
  }

  private @Nullable String whyNotShared() {
    if (engine.obstacle != null) {
      return engine.obstacle;
    }
    return to - untaken.get() < 2
        ? Limits.SHORT
        : Initialisers.isRunning() ? Limits.INITIALISER : null;
  }

  @Override
  public void work(int rank) {
    RunStats own = new RunStats();
    Throwable thrown = null;
    try {
      for (long start = untaken.get(); start < to; start = untaken.get()) {
        long end = start + Math.min(chunkSize(to - start), to - start);
        if (untaken.compareAndSet(start, end)) {
          runChunk(start, end, own, rank > 0);
        }
      }
    } catch (Throwable fromBody) {
      thrown = fromBody;
    }
    // Nothing is left to take, so no more workers need enter.
    close();
    add(own, thrown);
  }

  /** Caller only, once the workers have left. */
  private void runLeftovers() throws Throwable {
    for (int i = 0; i < leftovers.size(); i += 2) {
      runChunk(leftovers.get(i), leftovers.get(i + 1), total, false);
    }
  }

  private long chunkSize(long remaining) {
    int chunk = engine.settings.chunk();
    return chunk != Settings.AUTO_CHUNK
        ? chunk
        : Math.clamp(remaining / engine.threads / CHUNKS_PER_THREAD, 1, LONGEST_CHUNK);
  }

  private void runChunk(long start, long end, RunStats own, boolean isWorker) throws Throwable {
    long before = own.iterations;
    long unrepeatable = 0;
    long index = start;
    try {
      for (; index < end && !failed; index++) {
        unrepeatable = own.unrepeatableBlocks;
        profile.effects().countCall(body);
        var _ = engine.blocks().run(this, body, index, own, null);
      }
    } catch (Throwable thrown) {
      boolean isUndone =
          own.iterations - before == index - start && own.unrepeatableBlocks == unrepeatable;
      if (!(isWorker && isUndone && thrown instanceof StackOverflowError)) {
        untaken.set(to);
        failed = true;
        throw thrown;
      }
      leaveToCaller(index, end);
    }
    done.add(index - start);
  }

  private synchronized void leaveToCaller(long start, long end) {
    leftovers.add(start);
    leftovers.add(end);
  }

  private synchronized void add(RunStats own, @Nullable Throwable thrown) {
    total.iterations += own.iterations;
    total.speculativeIterations += own.speculativeIterations;
    total.squashes += own.squashes;
    total.serialNanos += own.serialNanos;
    if (failure == null) {
      failure = thrown;
    }
  }

  private synchronized RunStats outcome(String limit, boolean shared) throws Throwable {
    if (failure != null) {
      throw failure;
    }
    long nanos = System.nanoTime() - began;
    if (shared) {
      total.elapsedNanos = nanos;
      total.parallelNanos = nanos;
    } else {
      total.ranInOrder(nanos);
      total.speculativeIterations = 0;
      total.serialNanos = 0;
    }
    total.specialised = checked.ways().copy() != null;
    total.limit = total.squashes * 4 > total.iterations ? Limits.DEPENDENT : limit;
    return total;
  }
}
