package dev.hunch.bench.cli;

import java.time.Duration;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** Checks times that are given as options, and formats times for tables. */
public final class Seconds {
  private static final int LONGEST = 3600;

  private Seconds() {}

  public static Duration of(CommandSpec command, String option, double value) {
    if (!(value >= 0 && value <= LONGEST)) {
      throw new ParameterException(
          command.commandLine(), option + " must be from 0 to " + LONGEST + ", not " + value);
    }
    return Duration.ofNanos(Math.round(value * 1e9));
  }

  public static String format(double nanos) {
    double micros = nanos / 1e3;
    return micros < 1e3 ? "%.2f us".formatted(micros) : "%.2f ms".formatted(micros / 1e3);
  }
}
