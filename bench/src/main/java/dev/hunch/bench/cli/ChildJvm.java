package dev.hunch.bench.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a main class in a fresh JVM with the options of this one. */
public final class ChildJvm {
  private ChildJvm() {}

  /** Copies the JVM's output to {@code err}, and returns its exit status. */
  public static int run(Class<?> main, List<String> arguments, PrintWriter err, Progress progress)
      throws IOException, InterruptedException {
    List<String> words = new ArrayList<>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    words.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    words.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    words.addAll(arguments);
    Process jvm = new ProcessBuilder(words).redirectErrorStream(true).start();
    jvm.inputReader()
        .lines()
        .filter(line -> !line.startsWith("WARNING: Using incubator modules"))
        .forEach(
            line -> {
              progress.clear();
              err.println(line);
            });
    return jvm.waitFor();
  }
}
