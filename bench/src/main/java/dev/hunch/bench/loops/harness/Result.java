package dev.hunch.bench.loops.harness;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The measurements of one workload.
 *
 * @param runs the measured runs of each version that the workload has
 * @param differences the first difference from the plain loop, for each version that ever had one
 * @param stillWarming the sign that the loop was still warming up, if there was one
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
    return Objects.requireNonNull(runs.get(kind), () -> name + " has no version " + kind);
  }

  /** Returns the ratio of the median times: above 1 when {@code kind} is the faster. */
  public double speedUp(VersionKind kind, VersionKind baseline) {
    return of(baseline).medianNanos() / of(kind).medianNanos();
  }

  /** Whether all versions that must be exact gave the plain loop's result in every run. */
  public boolean identical() {
    return differences.keySet().stream().noneMatch(VersionKind::mustBeExact);
  }
}
