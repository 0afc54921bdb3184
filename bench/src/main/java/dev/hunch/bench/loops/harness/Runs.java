package dev.hunch.bench.loops.harness;

import dev.hunch.Report;
import java.util.Arrays;
import java.util.Optional;

/** The times of one version's runs and, if it is Hunch's, the sum of their reports. */
public final class Runs {
  private long[] nanos = new long[64];
  private int count;
  private long iterations;
  private long speculativeIterations;
  private long squashes;
  private long bufferBytes;
  private long parallelNanos;
  private long serialNanos;
  private Optional<Report> lastReport = Optional.empty();

  void add(long elapsedNanos) {
    if (count == nanos.length) {
      nanos = Arrays.copyOf(nanos, 2 * count);
    }
    nanos[count++] = elapsedNanos;
  }

  void add(Report report) {
    lastReport = Optional.of(report);
    iterations += report.iterations();
    speculativeIterations += report.speculativeIterations();
    squashes += report.squashes();
    parallelNanos += report.parallelNanos();
    serialNanos += report.serialNanos();
    bufferBytes = Math.max(bufferBytes, report.bufferBytes());
  }

  public double medianNanos() {
    Arrays.sort(nanos, 0, count);
    return (nanos[(count - 1) / 2] + nanos[count / 2]) / 2.0;
  }

  /** Returns the share of all iterations that ran ahead of order and were kept. */
  public double shareAhead() {
    return iterations == 0 ? 0 : (double) speculativeIterations / iterations;
  }

  /** Returns the share of all the time that was spent in parallel episodes. */
  public double shareParallel() {
    return shareOfTime(parallelNanos);
  }

  /** Returns the share of all the time that was spent in the serial steps of those episodes. */
  public double shareSerial() {
    return shareOfTime(serialNanos);
  }

  private double shareOfTime(long part) {
    return (double) part / Math.max(1, Arrays.stream(nanos, 0, count).sum());
  }

  public double squashesPerRun() {
    return (double) squashes / count;
  }

  /** Returns the most buffer memory that any run held. */
  public long bufferBytes() {
    return bufferBytes;
  }

  /** Returns what limited the last loop. */
  public String reason() {
    return lastReport.map(Report::reason).orElse("");
  }
}
