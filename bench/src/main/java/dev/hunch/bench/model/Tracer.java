package dev.hunch.bench.model;

import dev.hunch.Hunch;
import dev.hunch.bench.loops.Contest;
import dev.hunch.bench.loops.NotApplicableException;
import dev.hunch.bench.loops.Rival;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.model.Pass.Goal;
import dev.hunch.internal.Startup;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.engine.Understudy;
import dev.hunch.internal.report.Tally;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;

/** Measures a workload by running its loops, whatever they are, in place of Hunch's scheduler. */
public final class Tracer {
  public static final int MOST_CORES = 64;

  /** The widest window, and so the longest dependence that matters. */
  public static final int REACH = MOST_CORES * WindowModel.SLOTS_PER_THREAD;

  private static final int ROUNDS = 2;

  /** More cores want shorter chunks than two do, so the engine's size is divided by this, twice. */
  private static final int SHORTENING = 4;

  private static final int MOST_SIZES = 3;

  /** The engine goes no lower. */
  private static final double SHORTEST_CHUNK_NANOS = 3_000;

  private final Engine engine;
  private final Contest contest;
  private final List<BufferPool> pools = new ArrayList<>();
  private double plain = Double.POSITIVE_INFINITY;

  private Tracer(Engine engine, Contest contest) {
    this.engine = engine;
    this.contest = contest;
  }

  /**
   * Traces a contest that has been warmed on {@code hunch}.
   *
   * @throws NotApplicableException if it has no ordered loop that can run ahead
   */
  public static Forecast forecast(Hunch hunch, Contest contest, double handOff) {
    Tracer tracer = new Tracer(engineOf(hunch), contest);
    try {
      List<Trace> traces = tracer.traces();
      return new Forecast(traces, tracer.plain, handOff);
    } finally {
      tracer.engine.understudy = null;
      tracer.pools.forEach(BufferPool::close);
    }
  }

  private List<Trace> traces() {
    List<Trace> traces = new ArrayList<>();
    int divisor = 1;
    do {
      traces.add(trace(divisor));
      divisor *= SHORTENING;
    } while (traces.size() < MOST_SIZES && mayGainByShorterChunks(traces.getLast()));
    return traces;
  }

  /** Shorter chunks collide less, and leave fewer threads idle at the end of a call. */
  private static boolean mayGainByShorterChunks(Trace trace) {
    double chunksPerCall = trace.sum(_ -> 1) / trace.calls.size();
    return trace.iterationsPerChunk() > 1
        && trace.mean(chunk -> chunk.inPlace) / SHORTENING >= SHORTEST_CHUNK_NANOS
        && (trace.shareDependent(REACH) > 0 || chunksPerCall < 2 * REACH);
  }

  private Trace trace(int divisor) {
    Trace trace = new Trace();
    for (int round = 0; round < ROUNDS; round++) {
      plain = Math.min(plain, time(Rival.PLAIN));
      run(trace, divisor, Goal.IN_PLACE);
      if (trace.calls.stream().allMatch(List::isEmpty)) {
        throw new NotApplicableException("it has no ordered loop that Hunch would run ahead");
      }
      run(trace, divisor, Goal.AHEAD);
      if (round == 0 || trace.sum(chunk -> Trace.prepares(chunk) ? 1 : 0) > 0) {
        run(trace, divisor, Goal.CROWDED_COMMIT);
      }
    }
    run(trace, divisor, Goal.DEPENDENCES);
    return trace;
  }

  private void run(Trace trace, int divisor, Goal goal) {
    var passes = new Passes(trace, divisor, goal);
    engine.understudy = passes;
    double nanos = time(Rival.HUNCH);
    trace.sequential = Math.min(trace.sequential, nanos - passes.nanos);
    contest
        .difference(Rival.HUNCH)
        .ifPresent(
            difference -> {
              throw new IllegalStateException(
                  "traced, " + contest.name() + " differs from the plain loop " + difference);
            });
  }

  private double time(Rival rival) {
    Version version = contest.version(rival);
    version.reset();
    long began = System.nanoTime();
    version.run();
    return (double) (System.nanoTime() - began);
  }

  private BufferPool pool(int slot, long limit) {
    if (slot == pools.size()) {
      pools.add(new BufferPool(limit));
    }
    return pools.get(slot);
  }

  private static Tally runSequentially(Understudy.Loop loop) throws Throwable {
    var attempt = new Attempt();
    long next = Driver.run(attempt, loop.kernels(), loop.body(), loop.from(), loop.to());
    return Pass.tally(next - loop.from(), attempt.isStopped());
  }

  /** The library's API has no door to its engine, and is to stay so. */
  private static Engine engineOf(Hunch hunch) {
    try {
      Field field = Hunch.class.getDeclaredField("startup");
      field.setAccessible(true);
      return ((Startup) field.get(hunch)).dispatcher().engine;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Hunch has no engine to trace", e);
    }
  }

  /** Makes a {@link Pass} of each loop that one run of the workload calls. */
  private final class Passes implements Understudy {
    private final Trace trace;
    private final int divisor;
    private final Goal goal;
    private int calls;
    long nanos;

    Passes(Trace trace, int divisor, Goal goal) {
      this.trace = trace;
      this.divisor = divisor;
      this.goal = goal;
    }

    @Override
    public Tally run(Loop loop) throws Throwable {
      if (!loop.runsAhead()) {
        return runSequentially(loop);
      }
      long began = System.nanoTime();
      long size = Math.ceilDiv(loop.chunkSize(), divisor);
      try {
        return new Pass(loop, size, goal, trace.call(calls++), slot -> pool(slot, loop.slotBytes()))
            .run();
      } finally {
        nanos += System.nanoTime() - began;
      }
    }
  }
}
