package dev.hunch.bench.jmh;

import dev.hunch.Hunch;
import dev.hunch.bench.cli.Bounds;
import dev.hunch.bench.cli.JmhParameters;
import dev.hunch.bench.loops.Catalog;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.harness.Comparison;
import dev.hunch.bench.loops.harness.Harness;
import dev.hunch.bench.loops.harness.ProtocolSweep;
import dev.hunch.bench.loops.harness.VersionKind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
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
import org.openjdk.jmh.runner.options.Options;

/**
 * Times one version of one workload, and checks its result after each JMH iteration. Each fork
 * first warms every workload, because Hunch's shared code is faster in a JVM that has seen a single
 * loop than in any real program.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 5, time = 1)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and then calls the setup.
public class LoopBenchmark {
  /**
   * A parameter whose values become part of {@link #loop}. As a field of its own, JMH would repeat
   * every version for each value.
   */
  static final String PROTOCOL = "protocol";

  private static final double TINY_SCALE = 1e-6;

  /**
   * A workload, a version, and for Hunch perhaps a protocol, as in {@code kmeans:hunch:page-table}.
   * JMH needs a default here; {@code bench/run jmh} passes all loops.
   */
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

  private Harness harness;
  private Comparison comparison;
  private VersionKind kind;
  private Version version;

  /**
   * Checks the parameters before a fork can fail on them, and returns the loops to run.
   *
   * @throws IllegalArgumentException for a bad parameter
   */
  static List<String> checkedLoops(Options given) {
    // Inputs checks its arguments, and generates nothing yet.
    JmhParameters.doubles(given, "scale").forEach(scale -> new Inputs(scale, 1, 0, null));
    JmhParameters.integers(given, "work").forEach(work -> new Inputs(1, work, 0, null));
    JmhParameters.doubles(given, "theta").forEach(theta -> new Inputs(1, 1, theta, null));
    JmhParameters.integers(given, "warmMillis")
        .forEach(millis -> Bounds.require("warmMillis", millis, 0, Integer.MAX_VALUE));
    List<String> protocols =
        JmhParameters.strings(given, PROTOCOL).stream().flatMap(LoopBenchmark::protocols).toList();
    return loopsMatching(JmhParameters.strings(given, "loop")).stream()
        .flatMap(
            loop ->
                isHunch(loop) && !protocols.isEmpty()
                    ? protocols.stream().map(protocol -> loop + ":" + protocol)
                    : Stream.of(loop))
        .distinct()
        .toList();
  }

  private static Stream<String> protocols(String value) {
    String protocol = value.strip().toLowerCase(Locale.ROOT);
    if (protocol.equals("all")) {
      return ProtocolSweep.PROTOCOLS.stream();
    }
    var _ = Hunch.builder().option("hunch.protocol", protocol);
    return Stream.of(protocol);
  }

  /** Expands names of workloads to their loops, and no names to all loops. */
  private static List<String> loopsMatching(Collection<String> names) {
    Map<String, List<String>> loopsByWorkload = new LinkedHashMap<>();
    try (Harness harness = new Harness(Hunch.builder())) {
      for (Comparison comparison : prepareAll(harness, new Inputs(TINY_SCALE, 1, 0, null))) {
        loopsByWorkload.put(
            comparison.name(),
            comparison.kinds().stream().map(kind -> loopName(comparison, kind)).toList());
      }
    }
    List<String> all = loopsByWorkload.values().stream().flatMap(List::stream).toList();
    List<String> chosen = new ArrayList<>();
    for (String name : names) {
      String[] parts = name.split(":", 3);
      if (parts.length == 3
          && isHunch(withoutProtocol(name))
          && all.contains(withoutProtocol(name))) {
        protocols(parts[2]).forEach(protocol -> chosen.add(withoutProtocol(name) + ":" + protocol));
        continue;
      }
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
    Hunch.Builder settings = Hunch.builder();
    String[] parts = loop.split(":", 3);
    harness =
        new Harness(parts.length == 3 ? settings.option("hunch.protocol", parts[2]) : settings);
    for (Comparison candidate : prepareAll(harness, new Inputs(scale, work, theta, null))) {
      candidate.warmUp(Duration.ofMillis(warmMillis));
      for (VersionKind each : candidate.kinds()) {
        if (loopName(candidate, each).equals(withoutProtocol(loop))) {
          comparison = candidate;
          kind = each;
          version = candidate.version(each);
        }
      }
    }
    if (version == null) {
      throw new IllegalArgumentException("there is no loop '" + loop + "'");
    }
  }

  /** A run takes milliseconds, so the timestamps around each one are negligible. */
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
    Optional<String> difference = comparison.difference(kind);
    if (kind.mustBeExact() && difference.isPresent()) {
      throw new IllegalStateException(loop + " differs from the plain loop: " + difference.get());
    }
  }

  @TearDown(Level.Trial)
  public void close() {
    harness.close();
  }

  private static List<Comparison> prepareAll(Harness harness, Inputs inputs) {
    return Catalog.generated().stream()
        .map(entry -> harness.prepare(entry.name(), entry.create(inputs)))
        .toList();
  }

  private static boolean isHunch(String loop) {
    return loop.endsWith(":" + VersionKind.HUNCH.label());
  }

  private static String withoutProtocol(String loop) {
    String[] parts = loop.split(":", 3);
    return parts.length == 3 ? parts[0] + ":" + parts[1] : loop;
  }

  private static String loopName(Comparison comparison, VersionKind kind) {
    return comparison.name() + ":" + kind.label();
  }
}
