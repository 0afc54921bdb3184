package dev.hunch.hosts;

import static dev.hunch.hosts.Versions.ranAhead;
import static dev.hunch.hosts.Versions.ranInOrder;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.hazards.Jdk;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Ways to start a JVM. Version 1 is on the class path, and an agent swaps in version 2. */
class LaunchesTest {
  private static final String MAIN =
      """
      import com.sun.tools.attach.VirtualMachine;

      public class Main {
        public static void main(String[] agent) throws Exception {
          Model model = new Model();
          System.out.println(model.get());
          if (agent.length > 0) {
            Attacher.load(agent[0]);
            System.out.println(model.get());
          }
        }
      }

      class Attacher {
        static void load(String agent) throws Exception {
          VirtualMachine.attach(Long.toString(ProcessHandle.current().pid())).loadAgent(agent);
        }
      }
      """;

  private static final String AGENT =
      """
      import java.lang.instrument.*;
      import java.nio.file.*;

      public class Swap {
        public static void premain(String options, Instrumentation jvm) throws Exception {
          agentmain(options, jvm);
        }

        public static void agentmain(String options, Instrumentation jvm) throws Exception {
          byte[] other = Files.readAllBytes(Path.of(System.getProperty("swap")));
          jvm.redefineClasses(new ClassDefinition(Model.class, other));
        }
      }
      """;

  @TempDir static Path directory;

  private static String classPath;
  private static String swapper;
  private static String launcher;

  @BeforeAll
  static void build() throws Exception {
    Path classes = Versions.classes(directory.resolve("one"), 1);
    Versions.classes(directory.resolve("two"), 2);
    classPath = Jdk.LIBRARY + File.pathSeparator + classes;
    Jdk.tool(
        "javac",
        "-cp",
        classPath,
        Jdk.write(classes.resolve("Main.java"), MAIN),
        Jdk.write(classes.resolve("Swap.java"), AGENT),
        Jdk.write(
            classes.resolve("Idle.java"),
            "public class Idle { public static void premain(String options) {} }"));
    launcher = "-javaagent:" + jar("idea_rt.jar", "Premain-Class: Idle\n") + "=1234:/opt/idea";
    swapper =
        jar(
            "swap.jar",
            """
            Premain-Class: Swap
            Agent-Class: Swap
            Launcher-Agent-Class: Swap
            Can-Redefine-Classes: true
            Main-Class: Main
            Class-Path: %s
            """
                .formatted(
                    String.join(
                        "\n ", Path.of(Jdk.LIBRARY).toUri().toString().split("(?<=\\G.{50})"))));
  }

  private static String jar(String name, String manifest) throws Exception {
    String jar = directory.resolve(name).toString();
    String file = Jdk.write(directory.resolve(name + ".mf"), manifest);
    Jdk.tool("jar", "cfm", jar, file, "-C", directory.resolve("one").toString(), ".");
    return jar;
  }

  private static List<String> run(String... arguments) throws Exception {
    List<String> all = new ArrayList<>(List.of(arguments));
    all.addFirst("-Dswap=" + directory.resolve("two/Model.class"));
    all.addFirst("-Djdk.attach.allowAttachSelf");
    all.addFirst("-XX:+EnableDynamicAgentLoading");
    all.addFirst("-XX:TieredStopAtLevel=1");
    return Jdk.java(directory, all.toArray(String[]::new)).lines().toList();
  }

  @Test
  void anAgentByFlag() throws Exception {
    assertThat(run("-javaagent:" + swapper, "-cp", classPath, "Main"))
        .singleElement()
        .asString()
        .startsWith(ranInOrder(2))
        .contains("an agent");
  }

  @Test
  void anAgentByManifest() throws Exception {
    assertThat(run(launcher, "-jar", swapper).getFirst()).startsWith(ranInOrder(2));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anAgentThatAttachesOnceTheCopiesAreInUse(boolean inIde) throws Exception {
    List<String> lines = run(inIde ? launcher : "-Dno.ide", "-cp", classPath, "Main", swapper);

    assertThat(lines.getFirst()).startsWith(ranAhead(1));
    assertThat(lines.getLast()).startsWith(ranInOrder(2)).contains("an agent");
  }

  @Test
  void aRuntimeWithOnlyTheBaseModulePrintsNothingOfItsOwn() throws Exception {
    assertThat(run("--limit-modules", "java.base", "-cp", classPath, "Main"))
        .singleElement()
        .asString()
        .startsWith(ranAhead(1));
  }

  @Test
  void aSourceFile() throws Exception {
    String source =
        Files.readString(directory.resolve("two/Model.java"))
            .replace("public String get", "void main() { IO.println(get()); } public String get");
    String file = Jdk.write(directory.resolve("source/Model.java"), source);

    assertThat(run("-cp", classPath, file).getFirst()).startsWith(ranAhead(2));
  }
}
