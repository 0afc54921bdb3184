package dev.hunch.examples.jmh;

import dev.hunch.Hunch;
import java.io.IOException;
import java.util.List;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/**
 * Passes its arguments to JMH, and leaves out the hardware rows if this machine cannot run them.
 */
public final class Main {
  /** Add the name of any {@code @Param} of your own. */
  private static final List<String> PARAMETERS = List.of("protocol", "atomic", "htm");

  private Main() {}

  public static void main(String... arguments)
      throws CommandLineOptionException, IOException, RunnerException {
    var given = new CommandLineOptions(arguments);
    if (given.shouldHelp()
        || given.shouldList()
        || given.shouldListWithParams()
        || given.shouldListProfilers()
        || given.shouldListResultFormats()) {
      org.openjdk.jmh.Main.main(arguments);
      return;
    }
    // JMH would ignore a misspelt parameter.
    for (int i = 1; i < arguments.length; i++) {
      if (arguments[i - 1].equals("-p") && !PARAMETERS.contains(arguments[i].split("=", 2)[0])) {
        throw new IllegalArgumentException("-p " + arguments[i] + ": choose from " + PARAMETERS);
      }
    }
    // By default JMH would print a wrong result's exception, go on, and exit with 0.
    var options = new OptionsBuilder().parent(given).shouldFailOnError(true);
    try (Hunch hunch = Hunch.builder().option("hunch.htm", "commit").build()) {
      if (!hunch.usesHardware()) {
        options.exclude("Hardware");
      }
      try {
        new Runner(options.build()).run();
      } finally {
        System.out.printf(
            "%nHardware rows%s: %s%n",
            hunch.usesHardware() ? "" : " are left out", hunch.hardwareReason());
      }
    }
  }
}
