package dev.hunch.bench.loops;

import dev.hunch.bench.loops.synthetic.EigenKnobs;
import picocli.CommandLine.Option;

/** The options that shape {@code eigenbench} and {@code eigenbench-tx}. */
final class EigenOptions {
  @Option(
      names = "--eigen-reads",
      paramLabel = "N",
      description = "Reads per iteration of eigenbench (default: ${DEFAULT-VALUE}).")
  private int reads = EigenKnobs.DEFAULT.reads();

  @Option(
      names = "--eigen-writes",
      paramLabel = "N",
      description = "Writes per iteration of eigenbench (default: ${DEFAULT-VALUE}).")
  private int writes = EigenKnobs.DEFAULT.writes();

  @Option(
      names = "--eigen-reductions",
      paramLabel = "N",
      description = "Reductions per iteration of eigenbench (default: ${DEFAULT-VALUE}).")
  private int reductions = EigenKnobs.DEFAULT.reductions();

  @Option(
      names = "--eigen-hot",
      paramLabel = "N",
      description = "Cells in eigenbench's shared array (default: ${DEFAULT-VALUE}).")
  private int hot = EigenKnobs.DEFAULT.hot();

  @Option(
      names = "--eigen-local",
      paramLabel = "N",
      description = "Arithmetic steps per iteration of eigenbench (default: ${DEFAULT-VALUE}).")
  private int local = EigenKnobs.DEFAULT.local();

  EigenKnobs knobs() {
    return new EigenKnobs(reads, writes, reductions, hot, local);
  }
}
