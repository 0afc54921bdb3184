package dev.hunch.bench.transactions.htm;

import dev.hunch.Report;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/** Sums, inside JMH's fork, the chunks, the hardware commits, and the aborts of loops' reports. */
public final class ChunkProfiler implements InternalProfiler {
  // Static, since JMH gives a benchmark no way to reach its profilers. Guarded by the class.
  private static final Map<String, Long> aborts = new HashMap<>();
  private static long chunks;
  private static long commits;

  static synchronized void add(Report report, int chunkSize) {
    chunks += Math.ceilDiv(report.iterations(), chunkSize);
    commits += report.hardwareCommits();
    report.hardwareAborts().forEach((cause, count) -> aborts.merge(cause, count, Long::sum));
  }

  private static synchronized List<ScalarResult> take() {
    List<ScalarResult> counts = BlockProfiler.results(chunks, commits, aborts);
    chunks = 0;
    commits = 0;
    aborts.clear();
    return counts;
  }

  @Override
  public String getDescription() {
    return "Hardware commits of an ordered loop's chunks, and aborts by cause";
  }

  @Override
  public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
    var _ = take();
  }

  @Override
  public List<ScalarResult> afterIteration(
      BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
    return take();
  }
}
