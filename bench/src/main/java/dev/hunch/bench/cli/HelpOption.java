package dev.hunch.bench.cli;

import picocli.CommandLine.Option;

/**
 * The {@code --help} option. It is a mixin so that each command can list it after its own options.
 */
public final class HelpOption {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean wanted;
}
