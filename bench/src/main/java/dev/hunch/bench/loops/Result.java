package dev.hunch.bench.loops;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * What a contest found.
 *
 * @param runs the measured runs of each rival that the workload has
 * @param differences the first difference from the plain loop, for each rival that ever had one
 * @param unrest what showed that the loop was still warming up, if anything did
 */
public record Result(
    String name,
    String input,
    Map<Rival, Runs> runs,
    Map<Rival, String> differences,
    Optional<String> unrest) {
  Result withUnrest(Optional<String> seen) {
    return new Result(name, input, runs, differences, seen);
  }

  public boolean has(Rival rival) {
    return runs.containsKey(rival);
  }

  public Runs of(Rival rival) {
    return Objects.requireNonNull(runs.get(rival), () -> name + " has no rival " + rival);
  }

  /** Returns the ratio of the median times: above 1 when {@code rival} is the faster. */
  public double speedUp(Rival rival, Rival baseline) {
    return of(baseline).medianNanos() / of(rival).medianNanos();
  }

  /** Whether every run of every rival that must be exact was. */
  public boolean identical() {
    return differences.keySet().stream().noneMatch(Rival::mustBeExact);
  }
}
