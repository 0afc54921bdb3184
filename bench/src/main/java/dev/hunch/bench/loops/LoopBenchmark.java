package dev.hunch.bench.loops;

import dev.hunch.Hunch;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Times one version of one workload. Each fork first warms every workload, because Hunch's shared
 * code is faster in a JVM that has seen a single loop than in any real program.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 5, time = 1)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and then calls the setup.
public class LoopBenchmark {
  private static final double TINY_SCALE = 1e-6;

  /** A workload and a rival. JMH needs a default here; {@code bench/run jmh} passes all loops. */
  @Param("kmeans:hunch")
  public String loop;

  @Param("1")
  public double scale;

  @Param("" + Inputs.DEFAULT_WORK)
  public int work;

  @Param("0")
  public double theta;

  /** How long Hunch is warmed on each workload before JMH's own warm-up. */
  @Param("500")
  public int warmMillis;

  private Rig rig;
  private Contest contest;
  private Rival rival;
  private Version version;

  /**
   * Expands names of workloads to their loops, and no names to all loops.
   *
   * @throws IllegalArgumentException for an unknown name or a bad {@code hunch.*} setting
   */
  public static List<String> loopsMatching(Collection<String> names) {
    Map<String, List<String>> loopsByWorkload = new LinkedHashMap<>();
    try (Rig rig = new Rig(Hunch.builder())) {
      for (Contest contest : prepareAll(rig, new Inputs(TINY_SCALE, 1, 0, null))) {
        loopsByWorkload.put(
            contest.name(),
            contest.rivals().stream().map(rival -> loopName(contest, rival)).toList());
      }
    }
    List<String> all = loopsByWorkload.values().stream().flatMap(List::stream).toList();
    List<String> chosen = new ArrayList<>();
    for (String name : names) {
      if (!all.contains(name) && !loopsByWorkload.containsKey(name)) {
        throw new IllegalArgumentException(
            "there is no loop '" + name + "'; choose from " + String.join(", ", all));
      }
      chosen.addAll(loopsByWorkload.getOrDefault(name, List.of(name)));
    }
    return names.isEmpty() ? all : chosen;
  }

  @Setup(Level.Trial)
  public void warmEveryWorkload() {
    rig = new Rig(Hunch.builder());
    for (Contest candidate : prepareAll(rig, new Inputs(scale, work, theta, null))) {
      candidate.warmUp(Duration.ofMillis(warmMillis));
      for (Rival each : candidate.rivals()) {
        if (loopName(candidate, each).equals(loop)) {
          contest = candidate;
          rival = each;
          version = candidate.version(each);
        }
      }
    }
    if (version == null) {
      throw new IllegalArgumentException("there is no loop '" + loop + "'");
    }
  }

  /** A run takes milliseconds, so the timestamps around each one cost nothing that shows. */
  @Setup(Level.Invocation)
  public void reset() {
    version.reset();
  }

  @Benchmark
  public void run() {
    version.run();
  }

  @TearDown(Level.Iteration)
  public void compareWithPlainLoop() {
    Optional<String> difference = contest.difference(rival);
    if (rival.mustBeExact() && difference.isPresent()) {
      throw new IllegalStateException(loop + " differs from the plain loop: " + difference.get());
    }
  }

  @TearDown(Level.Trial)
  public void close() {
    rig.close();
  }

  private static List<Contest> prepareAll(Rig rig, Inputs inputs) {
    return Catalog.generated().stream()
        .map(entry -> rig.prepare(entry.name(), entry.create(inputs)))
        .toList();
  }

  private static String loopName(Contest contest, Rival rival) {
    return contest.name() + ":" + rival.label();
  }
}
