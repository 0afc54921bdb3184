package dev.hunch;

import dev.hunch.internal.report.LoopTotals;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/**
 * The totals of one loop over all its calls in this JVM, on any instance. Immutable and
 * thread-safe.
 *
 * <p>A call counts once it has returned. A call that throws does not count, nor does one that runs
 * as part of another body.
 *
 * {@snippet :
 * System.out.println(LoopStats.table());   // what hunch.report=exit prints
 * }
 */
public final class LoopStats {
  private final LoopTotals.Snapshot totals;

  private LoopStats(LoopTotals.Snapshot totals) {
    this.totals = totals;
  }

  /** The totals so far of every loop, those that have taken longest first. */
  public static List<LoopStats> all() {
    return LoopTotals.snapshots().stream()
        .map(LoopStats::new)
        .sorted(Comparator.comparingLong(LoopStats::elapsedNanos).reversed())
        .toList();
  }

  /** {@link #all} as a table for people, with a line for each loop. Its form may change. */
  public static String table() {
    List<LoopStats> loops = all();
    int width = loops.stream().mapToInt(loop -> loop.place().length()).max().orElse(0);
    String format = "%-" + Math.max(width, "Hunch loop".length()) + "s %11s %12s %9s  %s%n";
    StringBuilder table = new StringBuilder();
    table.append(format.formatted("Hunch loop", "calls", "time", "speed-up", "limit"));
    for (LoopStats loop : loops) {
      table.append(loop.inFormat(format));
    }
    return table.toString();
  }

  /** The file and line of its first call, such as {@code Solver.java:41}. */
  public String place() {
    return totals.place();
  }

  /** How often it was called. */
  public long calls() {
    return totals.calls();
  }

  /** The iterations of all calls. */
  public long iterations() {
    return totals.iterations();
  }

  /** The time of all calls. Those that were too short to time count at the pace of the others. */
  public long elapsedNanos() {
    return totals.nanos();
  }

  /**
   * As {@link Report#speedUp}, over all calls, those of the warm-up included.
   *
   * @return empty if most of the time has no sequential timing to be compared with
   */
  public OptionalDouble speedUp() {
    double speedUp = totals.speedUp();
    return Double.isNaN(speedUp) ? OptionalDouble.empty() : OptionalDouble.of(speedUp);
  }

  /** What has limited its speed lately, as {@link Report#reason} puts it. */
  public String reason() {
    return totals.reason();
  }

  /** The totals on one line, in words that may change. */
  @Override
  public String toString() {
    return inFormat("%s: %s calls, %s, speed-up %s; limit: %s");
  }

  private String inFormat(String format) {
    return format.formatted(
        place(),
        String.format(Locale.ROOT, "%,d", calls()),
        String.format(Locale.ROOT, "%,.1f ms", elapsedNanos() / 1e6),
        speedUp().isEmpty() ? "unknown" : String.format(Locale.ROOT, "%.2f", totals.speedUp()),
        reason());
  }
}
