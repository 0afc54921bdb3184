package dev.hunch.hazards;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.hunch.AtomicStats;
import dev.hunch.Hunch;
import dev.hunch.LongArray;
import dev.hunch.testing.NativeBuild;
import java.io.File;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whatever keeps the module from loading, blocks run, and the JVM prints nothing of its own. */
class LoadingIT {
  private static final String NATIVE_ACCESS = "--enable-native-access=ALL-UNNAMED";

  /** Only a loaded module can tell anything about the processor. */
  private static final String LOADED = "mapped: (this processor|RTM commits).*";

  /** An option that also makes the application stop after its ordered loop. */
  private static final String NO_BLOCK = "hunch.chunk=1";

  @TempDir Path directory;
  private Path module;

  /** For each {@code key=value}, runs blocks and prints one line. */
  static final class Application {
    public static void main(String[] options) throws IOException {
      for (String option : options) {
        String[] parts = option.split("=", 2);
        try (Hunch hunch = Hunch.builder().threads(1).option(parts[0], parts[1]).build()) {
          LongArray cell = LongArray.allocate(Arena.global(), 1);
          var _ = hunch.forRange(0, 3, (tx, i) -> cell.add(tx, 0, i));
          if (!option.equals(NO_BLOCK)) {
            hunch.atomically(tx -> cell.multiply(tx, 0, 2));
            if (cell.get(0) != 6 || AtomicStats.total().commits() == 0) {
              throw new AssertionError(cell.get(0));
            }
          }
          boolean mapped =
              Files.readAllLines(Path.of("/proc/self/maps")).stream()
                  .anyMatch(line -> line.matches(".* r-xp .*hunch_rtm.*"));
          System.out.println((mapped ? "mapped: " : "") + hunch.hardwareReason());
        }
      }
    }
  }

  @BeforeEach
  void findModule() {
    module = NativeBuild.require("libhunch_rtm.so");
  }

  @Test
  void withoutNativeAccessNothingIsLoaded() throws Exception {
    assertThat(run(Jdk.LIBRARY, List.of(), "hunch.htm=auto", "hunch.htm=commit", "hunch.htm=body"))
        .hasSize(3)
        .containsOnly("native access is not enabled; start the JVM with " + NATIVE_ACCESS);
  }

  @Test
  void onlyABlockThatCanUseItLoadsTheModuleAndNoFileIsLeft() throws Exception {
    Path temporary = Files.createDirectory(directory.resolve("tmp"));

    List<String> lines =
        runIn(temporary, "hunch.htm=off", "hunch.atomic=tl2", NO_BLOCK, "hunch.htm=auto");

    assertThat(lines).hasSize(4);
    assertThat(lines.get(0)).isEqualTo("hunch.htm is off");
    assertThat(lines.get(1)).startsWith("hunch.atomic is tl2,");
    assertThat(lines.get(2)).doesNotStartWith("mapped");
    assertThat(lines.get(3)).matches(LOADED);
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void anInstalledCopyIsCheckedAndNeedsNoTemporaryDirectory() throws Exception {
    Path text = Path.of(Jdk.write(directory.resolve("notes.so"), "not a library"));
    Path stranger = Path.of(System.getProperty("java.home"), "lib", "libjimage.so");
    Path copy = Files.copy(module, directory.resolve("My libhunch_rtm.so"));
    Path notADirectory = directory.resolve("missing");

    List<String> lines =
        runIn(
            notADirectory,
            "hunch.htm=auto",
            library(directory.resolve("none.so")),
            library(text),
            library(stranger),
            library(copy),
            library(module));

    // The JVM has its own word to say on a missing temporary directory.
    assertThat(lines.stream().filter(line -> !line.contains("java.io.tmpdir directory")))
        .satisfiesExactly(
            line -> assertThat(line).startsWith("the native module cannot be run from"),
            line -> assertThat(line).endsWith("none.so, which is not a file"),
            line -> assertThat(line).endsWith("which is not a shared library"),
            line -> assertThat(line).endsWith("libhunch_rtm.so of this version of Hunch"),
            line -> assertThat(line).matches(LOADED),
            line -> assertThat(line).endsWith("has already loaded the module from " + copy));
  }

  @Test
  void aNoexecTemporaryDirectoryIsNamed() throws Exception {
    Path mount = Path.of("/dev/shm");
    assumeTrue(
        Files.isWritable(mount)
            && Files.readAllLines(Path.of("/proc/self/mounts")).stream()
                .anyMatch(line -> line.contains(" " + mount + " ") && line.contains("noexec")),
        "no noexec directory is at hand");
    Path temporary = Files.createTempDirectory(mount, "hunch-test-");
    try {
      assertThat(runIn(temporary, "hunch.htm=commit"))
          .singleElement()
          .asString()
          .startsWith("the native module cannot be run from " + temporary)
          .contains("noexec", "hunch.htm-library");
    } finally {
      Files.delete(temporary);
    }
  }

  @Test
  void theJarHoldsTheModuleAloneAndWorksWithoutIt() throws Exception {
    Path jar = Files.copy(Path.of(Jdk.LIBRARY), directory.resolve("bare.jar"));
    try (FileSystem contents = FileSystems.newFileSystem(jar)) {
      Path packed = contents.getPath("dev/hunch/internal/atomic/hardware/linux-x86_64");
      Files.delete(packed.resolve("libhunch_rtm.so"));
      assertThat(packed).isEmptyDirectory();
    }

    assertThat(run(jar.toString(), List.of(NATIVE_ACCESS), "hunch.htm=body"))
        .singleElement()
        .asString()
        .startsWith("this jar has no native module");
  }

  @Test
  void onTheModulePathItIsHunchsOwnModuleThatNeedsAccess() throws Exception {
    List<String> named = List.of("--module-path", Jdk.LIBRARY, "--add-modules", "dev.hunch");
    List<String> forOthers = new ArrayList<>(named);
    forOthers.add(NATIVE_ACCESS);
    List<String> forHunch = new ArrayList<>(named);
    forHunch.add("--enable-native-access=dev.hunch");

    assertThat(run(Jdk.LIBRARY, forOthers, "hunch.htm=auto"))
        .singleElement()
        .asString()
        .endsWith("--enable-native-access=dev.hunch");
    assertThat(run(Jdk.LIBRARY, forHunch, "hunch.htm=auto"))
        .singleElement()
        .asString()
        .matches(LOADED);
  }

  private static String library(Path file) {
    return "hunch.htm-library=" + file;
  }

  private List<String> runIn(Path temporary, String... options) throws Exception {
    return run(Jdk.LIBRARY, List.of(NATIVE_ACCESS, "-Djava.io.tmpdir=" + temporary), options);
  }

  private List<String> run(String library, List<String> flags, String... options) throws Exception {
    List<String> arguments = new ArrayList<>(flags);
    String classPath = library + File.pathSeparator + Jdk.locationOf(Application.class);
    arguments.addAll(
        List.of("-XX:TieredStopAtLevel=1", "-cp", classPath, Application.class.getName()));
    arguments.addAll(List.of(options));
    return Jdk.java(directory, arguments.toArray(String[]::new)).lines().toList();
  }
}
