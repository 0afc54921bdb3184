package dev.hunch.bench.cli;

import picocli.CommandLine.Option;

/** A mixin, so that each command can list it after its own options. */
public final class HelpOption {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean wanted;
}
