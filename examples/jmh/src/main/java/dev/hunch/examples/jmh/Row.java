package dev.hunch.examples.jmh;

import dev.hunch.AtomicStats;
import dev.hunch.Hunch;
import dev.hunch.Report;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Times one version of a workload, and compares every call's results with the plain version's. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 8, time = 1) // Hunch takes some seconds to copy a body and have it compiled.
@Measurement(iterations = 5, time = 1)
@SuppressWarnings("NullAway.Init") // Each subclass's setup calls open.
public abstract class Row {
  private Workload workload;
  private Object[] expected;
  private @Nullable Hunch hunch;
  private @Nullable Report report;

  /**
   * Prepares the workload and its expected results. A null {@code hunch} times the plain version.
   */
  final void open(Supplier<Workload> workloads, @Nullable Hunch hunch) {
    this.hunch = hunch;
    Workload plain = workloads.get();
    plain.reset();
    plain.runPlain();
    expected = plain.results();
    workload = workloads.get();
    workload.reset();
  }

  @Benchmark
  public void run() {
    if (hunch == null) {
      workload.runPlain();
    } else {
      report = workload.run(hunch);
    }
  }

  /** {@code deepEquals} compares floating-point numbers by their bits, with all NaNs equal. */
  @TearDown(Level.Invocation)
  public void checkAndReset() {
    if (!Arrays.deepEquals(workload.results(), expected)) {
      throw new IllegalStateException("the results differ from the plain version's");
    }
    workload.reset();
  }

  @TearDown(Level.Trial)
  public void explainAndClose() {
    if (report != null) {
      System.out.printf("%n%nexplain() of the last call:%n%s", report.explain().indent(2));
      if (workload instanceof MyBlock) {
        System.out.println("  all blocks: " + AtomicStats.total());
      }
      System.out.println();
    }
    if (hunch != null) {
      hunch.close();
    }
  }
}
