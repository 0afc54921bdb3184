package dev.hunch.bench.transactions.stamp.bayes;

import dev.hunch.bench.cli.Bounds;
import dev.hunch.bench.transactions.stamp.Application;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SequencedMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Learns the edges of a Bayesian network from records that a random one has produced. */
@Command(name = "bayes", description = "Learns the structure of a Bayesian network.")
public final class Bayes implements Application {
  private static final int UNLIMITED = -1;
  private static final int MOST_RECORDS = 1 << 22;
  private static final int MOST_TRIES = 20;

  @Option(
      names = "-e",
      paramLabel = "N",
      description = "Most edges learned per variable, up to 16 (default: -1, which is 16).")
  private int edges = UNLIMITED;

  @Option(names = "-i", paramLabel = "N", description = "Penalty for an edge (default: 1).")
  private int penalty = 1;

  @Option(names = "-n", paramLabel = "N", description = "Most true parents (default: 4).")
  private int tries = 4;

  @Option(
      names = "-p",
      paramLabel = "PERCENT",
      description = "Chance of each true parent (default: 10).")
  private int percent = 10;

  @Option(
      names = "-q",
      paramLabel = "FACTOR",
      description = "Weight of removals and reversals against insertions (default: 1).")
  private double quality = 1;

  @Option(names = "-r", paramLabel = "N", description = "Records (default: 4096).")
  private int records = 4096;

  @Option(names = "-s", paramLabel = "SEED", description = "Random seed (default: 1).")
  private long seed = 1;

  @Option(names = "-v", paramLabel = "N", description = "Variables, up to 64 (default: 32).")
  private int variables = 32;

  @Override
  public SequencedMap<String, String> configurations() {
    var configurations = new LinkedHashMap<String, String>();
    configurations.put("bayes", "-v32 -r1024 -n2 -p20 -i2 -e2");
    configurations.put("bayes+", "-v32 -r4096 -n2 -p20 -i2 -e2");
    configurations.put("bayes++", "-v32 -r4096 -n10 -p40 -i2 -e8 -s1");
    return configurations;
  }

  @Override
  public Map<String, String> settings() {
    return ANALYSE_AT_ONCE;
  }

  @Override
  public Problem load() {
    Bounds.require("-e", edges, UNLIMITED, Criterion.MOST_PARENTS);
    Bounds.require("-i", penalty, 0, Integer.MAX_VALUE);
    Bounds.require("-n", tries, 0, MOST_TRIES);
    Bounds.require("-p", percent, 0, 100);
    Bounds.require("-r", records, 1, MOST_RECORDS);
    Bounds.require("-v", variables, 1, Long.SIZE);
    if (!(quality > 0 && Double.isFinite(quality))) {
      throw new IllegalArgumentException("-q must be a positive number, not " + quality);
    }
    Records sample = Records.sample(variables, records, tries, percent, seed);
    int mostParents = edges == UNLIMITED ? Criterion.MOST_PARENTS : edges;
    return new LearningProblem(
        sample, new AdTree(sample), new Criterion(records, penalty, mostParents, quality));
  }
}
