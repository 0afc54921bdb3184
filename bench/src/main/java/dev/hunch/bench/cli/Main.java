package dev.hunch.bench.cli;

import dev.hunch.bench.cold.ColdCommand;
import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.jmh.JmhCommand;
import dev.hunch.bench.loops.Catalog;
import dev.hunch.bench.loops.harness.LoopsCommand;
import dev.hunch.bench.machine.InfoCommand;
import dev.hunch.bench.model.ModelCommand;
import dev.hunch.bench.report.ReportCommand;
import dev.hunch.bench.transactions.bank.BankCommand;
import dev.hunch.bench.transactions.htm.HtmCommand;
import dev.hunch.bench.transactions.stamp.StampCommand;
import dev.hunch.bench.transactions.stamp.Suite;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** The entry point of {@code bench/run}. It reports a bad argument or file in one line. */
public final class Main {
  public static final int FAILED = 1;
  public static final int BAD_INPUT = 2;

  private Main() {}

  public static void main(String[] arguments) {
    Locale.setDefault(Locale.Category.FORMAT, Locale.ROOT);
    System.exit(commandLine(Catalog.ALL, Progress.onTerminal()).execute(arguments));
  }

  static CommandLine commandLine(List<Catalog.Entry> catalog, Progress progress) {
    return commandLine(catalog, Suite.ALL, progress);
  }

  public static CommandLine commandLine(
      List<Catalog.Entry> catalog, List<Suite.Entry> suite, Progress progress) {
    return new CommandLine(new LoopsCommand(catalog, progress))
        .addSubcommand(new BankCommand(progress))
        .addSubcommand(new HtmCommand(progress))
        .addSubcommand(new ModelCommand(catalog, progress))
        .addSubcommand(new ColdCommand(progress))
        .addSubcommand(new InfoCommand())
        .addSubcommand(new ReportCommand(new LoopsCommand(catalog, progress)))
        .addSubcommand(takingAnyWords(new JmhCommand()))
        .addSubcommand(takingAnyWords(new StampCommand(suite, progress)))
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(Main::onBadArgument)
        .setExecutionExceptionHandler(Main::onFailure);
  }

  private static CommandLine takingAnyWords(Object subcommand) {
    return new CommandLine(subcommand)
        .setUnmatchedOptionsArePositionalParams(true)
        .setStopAtPositional(true);
  }

  private static int onBadArgument(ParameterException e, String[] arguments) {
    e.getCommandLine().getErr().println("bench/run: " + e.getMessage() + " (see --help)");
    return BAD_INPUT;
  }

  private static int onFailure(Exception e, CommandLine command, ParseResult parsed)
      throws Exception {
    if (e instanceof BadFileException) {
      command.getErr().println(e.getMessage());
      return BAD_INPUT;
    }
    throw e;
  }
}
