package dev.hunch.bench.measure;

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
  private Optional<Report> lastReport = Optional.empty();

  void add(long elapsedNanos, Optional<Report> report) {
    if (count == nanos.length) {
      nanos = Arrays.copyOf(nanos, 2 * count);
    }
    nanos[count++] = elapsedNanos;
    lastReport = report;
    if (report.isPresent()) {
      iterations += report.get().iterations();
      speculativeIterations += report.get().speculativeIterations();
      squashes += report.get().squashes();
      bufferBytes = Math.max(bufferBytes, report.get().bufferBytes());
    }
  }

  public double medianNanos() {
    Arrays.sort(nanos, 0, count);
    return (nanos[(count - 1) / 2] + nanos[count / 2]) / 2.0;
  }

  /** Returns the share of all iterations that ran ahead of order and were kept. */
  public double shareAhead() {
    return iterations == 0 ? 0 : (double) speculativeIterations / iterations;
  }

  public double squashesPerRun() {
    return (double) squashes / count;
  }

  /** Returns the most buffer memory that any run held. */
  public long bufferBytes() {
    return bufferBytes;
  }

  /** Returns what limited the last run. */
  public String reason() {
    return lastReport.map(Report::reason).orElse("");
  }
}
