package dev.hunch.bench.loops;

import dev.hunch.Hunch;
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
 * The versions of one workload, ready to run against each other. Every run starts from the same
 * state and is compared with the plain loop's result, both outside the timed part.
 */
public final class Contest {
  private static final int FEWEST_ROUNDS = 3;

  /** The others need only the JIT, while Hunch also specialises the body and tunes its chunks. */
  private static final int HUNCH_WARM_UP_FACTOR = 3;

  private final String name;
  private final String input;
  private final Map<Rival, Version> versions = new EnumMap<>(Rival.class);
  private final Map<Rival, String> differences = new EnumMap<>(Rival.class);

  Contest(String name, Workload workload, Hunch hunch, Team team, Arena arena) {
    this.name = name;
    input = workload.input();
    Version plain = workload.plain();
    versions.put(Rival.PLAIN, plain);
    workload.plainOnSegment(arena).ifPresent(version -> versions.put(Rival.SEGMENT, version));
    workload.handParallel(team).ifPresent(version -> versions.put(Rival.PARALLEL, version));
    versions.put(Rival.HUNCH, workload.hunch(hunch, arena));
    // From here on, the plain version's outputs hold the right result whenever it is not running.
    plain.run();
  }

  public String name() {
    return name;
  }

  public List<Rival> rivals() {
    return List.copyOf(versions.keySet());
  }

  public Version version(Rival rival) {
    return Objects.requireNonNull(versions.get(rival), () -> name + " has no rival " + rival);
  }

  /** Runs Hunch's version for {@code time}, and the others for a part of it; each at least once. */
  public void warmUp(Duration time) {
    for (Rival rival : rivals()) {
      long nanos = time.toNanos() / (rival == Rival.HUNCH ? 1 : HUNCH_WARM_UP_FACTOR);
      var _ = repeat(rival, nanos);
    }
  }

  /** Runs only Hunch's version, for about {@code time}. */
  Result runHunch(Duration time) {
    return result(Map.of(Rival.HUNCH, repeat(Rival.HUNCH, time.toNanos())));
  }

  private Runs repeat(Rival rival, long nanos) {
    var runs = new Runs();
    long start = System.nanoTime();
    do {
      runOnce(rival, runs);
    } while (System.nanoTime() - start < nanos);
    return runs;
  }

  /** Runs the rivals in turns for about {@code time}, so that noise strikes them all alike. */
  public Result measure(Duration time) {
    List<Rival> order = new ArrayList<>(rivals());
    Map<Rival, Runs> runs = new EnumMap<>(Rival.class);
    long start = System.nanoTime();
    for (int round = 0;
        round < FEWEST_ROUNDS || System.nanoTime() - start < time.toNanos();
        round++) {
      for (Rival rival : order) {
        runOnce(rival, runs.computeIfAbsent(rival, _ -> new Runs()));
      }
      // Nobody always inherits the same rival's caches and spinning threads.
      Collections.reverse(order.subList(1, order.size()));
    }
    return result(runs);
  }

  private Result result(Map<Rival, Runs> runs) {
    return new Result(name, input, runs, new EnumMap<>(differences), Optional.empty());
  }

  /** Compares the rival's last run with the plain loop's result. */
  public Optional<String> difference(Rival rival) {
    return version(rival).differenceFrom(version(Rival.PLAIN));
  }

  private void runOnce(Rival rival, Runs runs) {
    Version version = version(rival);
    version.reset();
    long start = System.nanoTime();
    version.run(runs::add);
    runs.add(System.nanoTime() - start);
    if (rival != Rival.PLAIN) {
      difference(rival).ifPresent(found -> differences.putIfAbsent(rival, found));
    }
  }
}
