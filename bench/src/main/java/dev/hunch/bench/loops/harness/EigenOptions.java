package dev.hunch.bench.loops.harness;

import dev.hunch.bench.loops.synthetic.EigenParameters;
import picocli.CommandLine.Option;

/** The options that shape {@code eigenbench}. */
final class EigenOptions {
  @Option(
      names = "--eigen-reads",
      paramLabel = "N",
      description = "Reads per iteration of eigenbench (default: ${DEFAULT-VALUE}).")
  private int reads = EigenParameters.DEFAULT.reads();

  @Option(
      names = "--eigen-writes",
      paramLabel = "N",
      description = "Writes per iteration of eigenbench (default: ${DEFAULT-VALUE}).")
  private int writes = EigenParameters.DEFAULT.writes();

  @Option(
      names = "--eigen-reductions",
      paramLabel = "N",
      description = "Reductions per iteration of eigenbench (default: ${DEFAULT-VALUE}).")
  private int reductions = EigenParameters.DEFAULT.reductions();

  @Option(
      names = "--eigen-hot",
      paramLabel = "N",
      description =
          "Cells in eigenbench's shared array; fewer mean more conflicts, and --scale does not"
              + " change it (default: ${DEFAULT-VALUE}).")
  private int hot = EigenParameters.DEFAULT.hot();

  @Option(
      names = "--eigen-local",
      paramLabel = "N",
      description = "Arithmetic steps per iteration of eigenbench (default: ${DEFAULT-VALUE}).")
  private int local = EigenParameters.DEFAULT.local();

  EigenParameters parameters() {
    return new EigenParameters(reads, writes, reductions, hot, local);
  }
}
