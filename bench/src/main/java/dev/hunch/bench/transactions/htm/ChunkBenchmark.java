package dev.hunch.bench.transactions.htm;

import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.bench.cli.JmhParameters;
import dev.hunch.bench.transactions.bank.Load;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.options.Options;

/** Measures the throughput of a {@link ConflictLoop} under JMH, and checks every call's result. */
@State(Scope.Thread)
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and then calls the setup.
public class ChunkBenchmark {
  @Param("forEach:htm=off")
  public String engine;

  @Param("16")
  public int chunk;

  @Param("0")
  public int conflicts;

  /** Hunch's threads. JMH's one thread is the caller. */
  @Param("2")
  public int threads;

  private ConflictLoop loop;
  private @Nullable Hunch hunch;
  private @Nullable Report report;

  /**
   * Checks the parameters before a fork can fail on them.
   *
   * @throws IllegalArgumentException for a bad parameter
   */
  public static void check(Options given) {
    JmhParameters.strings(given, "engine").forEach(name -> LoopRival.named(name).checkAvailable());
    JmhParameters.integers(given, "chunk").forEach(LoopLoad::requireChunk);
    JmhParameters.integers(given, "conflicts").forEach(LoopLoad::requireConflicts);
    JmhParameters.integers(given, "threads").forEach(Load::requireThreads);
  }

  @Setup(Level.Trial)
  public void open() {
    LoopRival rival = LoopRival.named(engine);
    rival.checkAvailable();
    loop = new ConflictLoop(new LoopLoad(chunk, conflicts, threads));
    hunch =
        rival
            .settings()
            .map(it -> it.threads(threads).option("hunch.chunk", String.valueOf(chunk)).build())
            .orElse(null);
  }

  @Benchmark
  @OperationsPerInvocation(ConflictLoop.ITERATIONS)
  public void run() {
    if (hunch == null) {
      loop.runPlainly();
    } else {
      report = hunch.forEach(0, ConflictLoop.ITERATIONS, loop.body);
    }
  }

  /** Not timed. JMH can exclude it accurately because a call takes milliseconds. */
  @TearDown(Level.Invocation)
  public void checkAndReset() {
    loop.check(engine);
    loop.reset();
    if (report != null) {
      ChunkProfiler.add(report, chunk);
    }
  }

  @TearDown(Level.Trial)
  public void close() {
    if (hunch != null) {
      hunch.close();
    }
  }
}
