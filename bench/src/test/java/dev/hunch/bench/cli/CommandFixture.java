package dev.hunch.bench.cli;

import dev.hunch.bench.loops.Catalog;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;

/** Runs {@code bench/run} in this JVM, and keeps what it prints. */
public abstract class CommandFixture {
  protected final StringWriter out = new StringWriter();
  protected final StringWriter err = new StringWriter();

  /** JMH's lock is for the whole machine, and these runs measure nothing. */
  @BeforeAll
  static void ignoreJmhLock() {
    System.setProperty("jmh.ignoreLock", "true");
  }

  protected int run(String words, String... paths) {
    List<String> arguments = new ArrayList<>(List.of(words.split(" ", -1)));
    arguments.addAll(List.of(paths));
    return Main.commandLine(Catalog.ALL, new Progress(Writer.nullWriter()))
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .execute(arguments.toArray(String[]::new));
  }
}
