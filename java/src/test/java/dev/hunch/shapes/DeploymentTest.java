package dev.hunch.shapes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.hazards.Jdk;
import java.io.File;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ways of launching a program under which the specialiser declines. */
class DeploymentTest {
  /**
   * Fails unless its loop is right, and prints whether it ran ahead, and the reason. It never
   * closes.
   */
  private static final String PROGRAM =
      """
      import dev.hunch.*;

      public class Main {
        private static long square(Tx tx, LongArray a, int i) {
          return a.get(tx, i) + (long) i * i;
        }

        public static void main(String[] arguments) {
          LongArray a = LongArray.wrap(new long[1000]);
          Hunch hunch = Hunch.builder().threads(2).option("hunch.governor", "off").build();
          Report report = hunch.forRange(0, 1000, (tx, i) -> a.set(tx, i, square(tx, a, i)));
          long sum = java.util.Arrays.stream(a.toArray()).sum();
          if (sum != 332_833_500) {
            throw new AssertionError(sum + " after " + report);
          }
          System.out.println((report.speculativeIterations() > 0) + ": " + report.reason());
        }
      }
      """;

  @TempDir Path directory;

  @Test
  void aNamedModuleIsToldWhichPackageToOpen() throws Exception {
    String classes = directory.resolve("classes").toString();
    Jdk.tool(
        "javac",
        "-p",
        Jdk.LIBRARY,
        "-d",
        classes,
        Jdk.write(directory.resolve("module-info.java"), "module app { requires dev.hunch; }"),
        Jdk.write(directory.resolve("shut/Main.java"), "package shut;" + PROGRAM));
    String path = Jdk.LIBRARY + File.pathSeparator + classes;

    assertThat(Jdk.java(directory, "-p", path, "-m", "app/shut.Main"))
        .startsWith("true")
        .contains("not specialised: module app needs \"opens shut to dev.hunch;\"");
  }

  @Test
  void anAgentMakesAutoDeclineAndOnOverrides() throws Exception {
    String classes = directory.resolve("classes").toString();
    String jar = directory.resolve("app.jar").toString();
    Jdk.tool(
        "javac",
        "-cp",
        Jdk.LIBRARY,
        "-d",
        classes,
        Jdk.write(directory.resolve("Main.java"), PROGRAM),
        Jdk.write(
            directory.resolve("Agent.java"),
            "public class Agent { public static void premain(String options) {} }"));
    String manifest = Jdk.write(directory.resolve("manifest"), "Premain-Class: Agent\n");
    Jdk.tool("jar", "cfm", jar, manifest, "-C", classes, ".");
    String agent = "-javaagent:" + jar;

    assertThat(Jdk.java(directory, agent, "-cp", Jdk.LIBRARY, "Main"))
        .startsWith("false")
        .contains("not specialised: an agent may have changed its class");
    assertThat(
            Jdk.java(directory, agent, "-Dhunch.specialize=on", "-cp", Jdk.LIBRARY, "Main").lines())
        .containsExactly("true: the number of threads");
  }
}
