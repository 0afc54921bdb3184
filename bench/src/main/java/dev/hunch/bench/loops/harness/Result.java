package dev.hunch.bench.loops.harness;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * What a comparison found.
 *
 * @param runs the measured runs of each kind that the workload has
 * @param differences the first difference from the plain loop, for each kind that ever had one
 * @param stillWarming what showed that the loop was still warming up, if anything did
 */
public record Result(
    String name,
    String input,
    Map<VersionKind, Runs> runs,
    Map<VersionKind, String> differences,
    Optional<String> stillWarming) {
  Result withStillWarming(Optional<String> seen) {
    return new Result(name, input, runs, differences, seen);
  }

  public boolean has(VersionKind kind) {
    return runs.containsKey(kind);
  }

  public Runs of(VersionKind kind) {
    return Objects.requireNonNull(runs.get(kind), () -> name + " has no kind " + kind);
  }

  /** Returns the ratio of the median times: above 1 when {@code kind} is the faster. */
  public double speedUp(VersionKind kind, VersionKind baseline) {
    return of(baseline).medianNanos() / of(kind).medianNanos();
  }

  /** Whether every run of every kind that must be exact was. */
  public boolean identical() {
    return differences.keySet().stream().noneMatch(VersionKind::mustBeExact);
  }
}
