package dev.hunch.bench.cli;

import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/**
 * The base of every command, with the shared ways to print, refuse input and fail. {@link #call}
 * returns the exit status.
 */
public abstract class BenchCommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec
  protected CommandSpec spec;

  protected final ParseResult wholeLine() {
    return spec.root().commandLine().getParseResult();
  }

  /**
   * Refuses options before a subcommand's name, which picocli gives to the top command and which
   * would be silently ignored.
   */
  protected final void refuseMainOptions(String advice) {
    if (!wholeLine().matchedArgs().isEmpty()) {
      throw refusal(advice);
    }
  }

  protected final void print(Object text) {
    PrintWriter out = spec.commandLine().getOut();
    out.print(text);
    out.flush();
  }

  protected final ParameterException refusal(String message) {
    return new ParameterException(spec.commandLine(), message);
  }

  protected final ParameterException refusal(Exception cause) {
    return new ParameterException(spec.commandLine(), cause.getMessage(), cause);
  }

  /** Reports a run that went wrong through no fault of its input, and returns the exit status. */
  protected final int fail(String message) {
    spec.commandLine().getErr().println("bench/run: " + message);
    return Main.FAILED;
  }
}
