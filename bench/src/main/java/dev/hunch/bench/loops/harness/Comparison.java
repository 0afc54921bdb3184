package dev.hunch.bench.loops.harness;

import dev.hunch.Hunch;
import dev.hunch.bench.loops.ThreadPool;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Times the versions of one workload. Before each run the outputs are reset, and after it they are
 * compared with the plain loop's, both outside the timed part.
 */
public final class Comparison {
  private static final int FEWEST_ROUNDS = 3;

  /**
   * The other versions need only the JIT, while Hunch also rewrites the body and tunes its chunks.
   */
  private static final int HUNCH_WARM_UP_FACTOR = 3;

  private final String name;
  private final String input;
  private final Map<VersionKind, Version> versions = new EnumMap<>(VersionKind.class);
  private final Map<VersionKind, String> differences = new EnumMap<>(VersionKind.class);

  Comparison(String name, Workload workload, Hunch hunch, ThreadPool pool, Arena arena) {
    this.name = name;
    input = workload.input();
    Version plain = workload.plain();
    versions.put(VersionKind.PLAIN, plain);
    workload.plainOnSegment(arena).ifPresent(version -> versions.put(VersionKind.SEGMENT, version));
    workload.handParallel(pool).ifPresent(version -> versions.put(VersionKind.PARALLEL, version));
    versions.put(VersionKind.HUNCH, workload.hunch(hunch, arena));
    // From here on, the plain version's outputs hold the right result whenever it is not running.
    plain.run();
  }

  public String name() {
    return name;
  }

  public List<VersionKind> kinds() {
    return List.copyOf(versions.keySet());
  }

  public Version version(VersionKind kind) {
    return Objects.requireNonNull(versions.get(kind), () -> name + " has no version " + kind);
  }

  /** Runs Hunch's version for {@code time}, and the others for a part of it; each at least once. */
  public void warmUp(Duration time) {
    for (VersionKind kind : kinds()) {
      long nanos = time.toNanos() / (kind == VersionKind.HUNCH ? 1 : HUNCH_WARM_UP_FACTOR);
      var _ = repeat(kind, nanos);
    }
  }

  /** Runs only Hunch's version, for about {@code time}. */
  Result runHunch(Duration time) {
    return result(Map.of(VersionKind.HUNCH, repeat(VersionKind.HUNCH, time.toNanos())));
  }

  private Runs repeat(VersionKind kind, long nanos) {
    var runs = new Runs();
    long start = System.nanoTime();
    do {
      runOnce(kind, runs);
    } while (System.nanoTime() - start < nanos);
    return runs;
  }

  /** Runs the versions in turns for about {@code time}, so that noise affects all of them alike. */
  public Result measure(Duration time) {
    List<VersionKind> order = new ArrayList<>(kinds());
    Map<VersionKind, Runs> runs = new EnumMap<>(VersionKind.class);
    long start = System.nanoTime();
    for (int round = 0;
        round < FEWEST_ROUNDS || System.nanoTime() - start < time.toNanos();
        round++) {
      for (VersionKind kind : order) {
        runOnce(kind, runs.computeIfAbsent(kind, _ -> new Runs()));
      }
      // The order alternates, because a run inherits caches and spinning threads from the one
      // before.
      Collections.reverse(order.subList(1, order.size()));
    }
    return result(runs);
  }

  private Result result(Map<VersionKind, Runs> runs) {
    return new Result(name, input, runs, new EnumMap<>(differences), Optional.empty());
  }

  /** Compares a version's last run with the plain loop's result. */
  public Optional<String> difference(VersionKind kind) {
    return version(kind).differenceFrom(version(VersionKind.PLAIN));
  }

  private void runOnce(VersionKind kind, Runs runs) {
    Version version = version(kind);
    version.reset();
    long start = System.nanoTime();
    version.run(runs::add);
    runs.add(System.nanoTime() - start);
    if (kind != VersionKind.PLAIN) {
      difference(kind).ifPresent(found -> differences.putIfAbsent(kind, found));
    }
  }
}
