package dev.hunch.bench.transactions.htm;

import dev.hunch.AtomicStats;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/** Counts, inside JMH's fork, the blocks, the hardware commits, and the aborts by cause. */
public final class BlockProfiler implements InternalProfiler {
  static final String TRANSACTIONS = "transactions";
  static final String COMMITS = "htm.commits";
  static final String ABORTS = "htm.aborts.";

  private AtomicStats before = AtomicStats.total();

  @Override
  public String getDescription() {
    return "Hunch's hardware commits, and aborts by cause";
  }

  @Override
  public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
    before = AtomicStats.total();
  }

  @Override
  public List<ScalarResult> afterIteration(
      BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
    AtomicStats stats = AtomicStats.total().minus(before);
    return results(stats.commits(), stats.hardwareCommits(), stats.hardwareAborts());
  }

  /** The counts, under the labels that {@link JmhRunner} reads. */
  static List<ScalarResult> results(long transactions, long commits, Map<String, Long> aborts) {
    List<ScalarResult> counts = new ArrayList<>();
    counts.add(count(TRANSACTIONS, transactions));
    counts.add(count(COMMITS, commits));
    aborts.forEach((cause, number) -> counts.add(count(ABORTS + cause, number)));
    return counts;
  }

  private static ScalarResult count(String label, long count) {
    return new ScalarResult(label, (double) count, "counts", AggregationPolicy.SUM);
  }
}
