package dev.hunch.bench.cli;

import java.io.Console;
import java.io.PrintWriter;
import java.io.Writer;

/** One line that says what is running, rewritten in place. */
public final class Progress {
  private final PrintWriter out;
  private int shownLength;

  public Progress(Writer out) {
    this.out = new PrintWriter(out);
  }

  /** Returns a line that shows only on a terminal, so that piped output stays clean. */
  @SuppressWarnings("SystemConsoleNull") // On JDK 25 it is null without a terminal.
  static Progress onTerminal() {
    Console console = System.console();
    return new Progress(
        console != null && console.isTerminal() ? console.writer() : Writer.nullWriter());
  }

  public void show(String text) {
    out.print("\r" + " ".repeat(shownLength) + "\r" + text);
    out.flush();
    shownLength = text.length();
  }

  public void show(String phase, int index, int count, String workload) {
    show("%s %d/%d: %s".formatted(phase, index + 1, count, workload));
  }

  public void clear() {
    show("");
  }
}
