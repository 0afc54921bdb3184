package dev.hunch.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.hazards.Jdk;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.loader.launch.JarLauncher;

/**
 * Loops run ahead from the jars that programs are shipped in, without {@code hunch.specialize=on}.
 */
class PackagingsTest {
  private static final String HELPER =
      """
      package lib;

      public class Helper {
        public static int work(int i) {
          int sum = 0;
          for (int k = 0; k < 3; k++) sum += i;
          return sum;
        }
      }
      """;

  private static final String MAIN =
      """
      package app;

      import dev.hunch.*;
      import java.util.Arrays;
      import lib.Helper;

      public class Main {
        public static void main(String[] args) {
          Hunch hunch =
              Hunch.builder().threads(2).option("hunch.governor", "off").option("hunch.chunk", "8").build();
          int[] plain = new int[256];
          IntArray cells = IntArray.wrap(new int[256]);
          Report first = hunch.forEach(0, 256, i -> plain[i] = Helper.work(i));
          Report second = hunch.forRange(0, 256, (tx, i) -> cells.set(tx, i, Helper.work(i)));
          int[] expected = new int[256];
          Arrays.setAll(expected, Helper::work);
          System.out.printf(
              "right: %b %b, ahead: %b %b; %s; %s; %s%n",
              Arrays.equals(plain, expected),
              Arrays.equals(cells.toArray(), expected),
              first.speculativeIterations() > 0,
              second.speculativeIterations() > 0,
              first,
              second,
              Main.class.getClassLoader());
        }
      }
      """;

  private static final String RAN_AHEAD = "right: true true, ahead: true true;";

  @TempDir static Path directory;

  private static Path classes;
  private static Path boot;

  @BeforeAll
  static void build() throws IOException {
    classes = directory.resolve("classes");
    Jdk.tool(
        "javac",
        "-cp",
        Jdk.LIBRARY,
        "-d",
        classes.toString(),
        Jdk.write(directory.resolve("Helper.java"), HELPER),
        Jdk.write(directory.resolve("Main.java"), MAIN));

    boot = directory.resolve("boot");
    Path body = Files.createDirectories(boot.resolve("BOOT-INF/classes/app"));
    Files.copy(classes.resolve("app/Main.class"), body.resolve("Main.class"));
    jar(boot.resolve("BOOT-INF/lib/helper.jar"), "", "-C", classes.toString(), "lib");
    jar(boot.resolve("BOOT-INF/lib/hunch.jar"), "", "-C", Jdk.LIBRARY, "dev");
    Jdk.tool("jar", "xf", Jdk.locationOf(JarLauncher.class), "-C", boot.toString());
  }

  /** Not compressed, as Spring Boot needs of the jars within a jar. */
  private static String jar(Path jar, String manifest, String... contents) throws IOException {
    Files.createDirectories(jar.getParent());
    List<String> arguments = new ArrayList<>();
    arguments.addAll(
        List.of("cfm0", jar.toString(), Jdk.write(directory.resolve("manifest"), manifest)));
    arguments.addAll(List.of(contents));
    Jdk.tool("jar", arguments.toArray(String[]::new));
    return jar.toString();
  }

  @ParameterizedTest
  @ValueSource(strings = {"boot.jar", "my apps/boot 1+1.jar"})
  void springBootsExecutableJar(String name) throws Exception {
    String manifest = "Main-Class: " + JarLauncher.class.getName() + "\nStart-Class: app.Main\n";
    String jar = jar(directory.resolve(name), manifest, "-C", boot.toString(), ".");

    assertThat(Jdk.java(directory, "-XX:TieredStopAtLevel=1", "-jar", jar))
        .startsWith(RAN_AHEAD)
        .contains("LaunchedClassLoader");
  }

  @Test
  void aShadedJar() throws Exception {
    String[] contents = {"-C", classes.toString(), ".", "-C", Jdk.LIBRARY, "dev"};
    String jar = jar(directory.resolve("shaded.jar"), "Main-Class: app.Main\n", contents);

    assertThat(Jdk.java(directory, "-XX:TieredStopAtLevel=1", "-jar", jar)).startsWith(RAN_AHEAD);
  }

  @Test
  void aJarWhosePathHasASpace() throws Exception {
    String jar = jar(directory.resolve("my apps/app 1+1.jar"), "", "-C", classes.toString(), ".");
    String path = jar + File.pathSeparator + Jdk.LIBRARY;

    assertThat(Jdk.java(directory, "-XX:TieredStopAtLevel=1", "-cp", path, "app.Main"))
        .startsWith(RAN_AHEAD);
  }
}
