package dev.hunch.bench.loops.harness;

import dev.hunch.Hunch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The options that configure Hunch. They override the {@code hunch.*} system properties. */
public final class HunchOptions {
  @Option(
      names = {"-t", "--threads"},
      paramLabel = "N",
      description =
          "Threads for Hunch and the hand-parallel loops (default: hunch.threads, or all"
              + " processors).")
  private @Nullable Integer threads;

  @Option(
      names = {"-p", "--protocol"},
      paramLabel = "NAME",
      description =
          "A value of hunch.protocol, such as page-table, or all to compare them (default:"
              + " hunch.protocol, or auto).")
  private @Nullable String protocol;

  /** The protocol that a {@link ProtocolSweep} started this JVM for. */
  @Option(names = "--sweep-protocol", hidden = true)
  private @Nullable String sweepProtocol;

  /** Returns the options of a command that fixes the number of threads. */
  public static HunchOptions withThreads(int threads) {
    var options = new HunchOptions();
    options.threads = threads;
    return options;
  }

  boolean asksForSweep() {
    return sweepProtocol == null && protocol != null && protocol.strip().equalsIgnoreCase("all");
  }

  Harness openHarness(CommandLine command) {
    try {
      Hunch.Builder settings = Hunch.builder();
      if (protocol != null) {
        settings = settings.option("hunch.protocol", protocol());
      }
      return threads == null ? new Harness(settings) : new Harness(settings, threads);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command, e.getMessage(), e);
    }
  }

  String protocol() {
    if (sweepProtocol != null) {
      return sweepProtocol;
    }
    return protocol == null ? System.getProperty("hunch.protocol", "auto") : protocol;
  }
}
