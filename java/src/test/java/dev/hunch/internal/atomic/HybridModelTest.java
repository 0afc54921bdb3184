package dev.hunch.internal.atomic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Has SPIN search the model in {@code native/model}, as it is and with flaws planted. */
class HybridModelTest {
  private static final Path MODEL = Path.of("../native/model");

  /** One hardware mode beside software, so that a failure is that mode's own. */
  enum Mode {
    COMMIT("BODY=0"),
    BODY("COMMIT=0");

    final String alone;

    Mode(String alone) {
      this.alone = alone;
    }
  }

  /** One property, checked without the other. */
  enum Property {
    OPACITY("IGNORE_SERIALIZABILITY"),
    SERIALIZABILITY("IGNORE_OPACITY");

    final String alone;

    Property(String alone) {
      this.alone = alone;
    }
  }

  @TempDir Path directory;

  @BeforeEach
  void needsItsTools() {
    assumeTrue(isOnPath("spin"), "the model checker spin is not installed");
    assumeTrue(isOnPath("gcc"), "spin needs the C compiler gcc, which is not installed");
  }

  @Test
  void allThreePathsTogetherAreSerializableAndOpaque() throws Exception {
    String verdict = search("-O1", "BLOCKS=2");
    assertHolds(verdict);
    assertThat(verdict)
        .as("every statement runs: commits, aborts and fallbacks")
        .containsPattern("unreached in proctype Thread\\s+\\(0 of");
  }

  @ParameterizedTest
  @EnumSource
  void eachModeHoldsWithoutAFlaw(Mode mode) throws Exception {
    assertHolds(search("-O0", mode.alone));
  }

  @ParameterizedTest
  @CsvSource({
    "COMMIT, NO_SUBSCRIPTION, SERIALIZABILITY",
    "COMMIT, NO_INCREMENT, SERIALIZABILITY",
    "COMMIT, NO_INCREMENT, OPACITY",
    "BODY, NO_SUBSCRIPTION, SERIALIZABILITY",
    "BODY, NO_SUBSCRIPTION, OPACITY",
    "BODY, LATE_SUBSCRIPTION, OPACITY",
    "BODY, NO_INCREMENT, SERIALIZABILITY",
    "BODY, NO_INCREMENT, OPACITY"
  })
  void aFlawBreaksAProperty(Mode mode, String flaw, Property property) throws Exception {
    assertThat(search("-O0", mode.alone, flaw, property.alone))
        .contains("pan:1: assertion violated", "errors: 1");
  }

  /** SPIN counts no errors in a search that it has cut short, either. */
  private static void assertHolds(String verdict) {
    assertThat(verdict)
        .contains("Full statespace search", "errors: 0")
        .doesNotContain("Search not completed", "depth too small", "out of memory");
  }

  /** Optimising the verifier takes longer than a small search. */
  private String search(String optimisation, String... definitions)
      throws IOException, InterruptedException {
    List<String> generate = new ArrayList<>(List.of("spin", "-a"));
    Stream.of(definitions).map(definition -> "-D" + definition).forEach(generate::add);
    generate.add("hybrid.pml");
    try (Stream<Path> sources = Files.list(MODEL)) {
      // SPIN writes its trails beside the model.
      for (Path source : sources.filter(path -> path.toString().endsWith(".pml")).toList()) {
        Files.copy(source, directory.resolve(source.getFileName()));
      }
    }
    run(generate);
    run(List.of("gcc", optimisation, "-w", "-DSAFETY", "-o", "pan", "pan.c"));
    return run(List.of(directory.resolve("pan").toString(), "-w22"));
  }

  private String run(List<String> command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(command).directory(directory.toFile()).redirectErrorStream(true).start();
    String output = process.inputReader().lines().collect(Collectors.joining("\n"));
    assertThat(process.waitFor()).as("%s printed %s", command, output).isZero();
    return output;
  }

  private static boolean isOnPath(String program) {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
        .anyMatch(folder -> new File(folder, program).canExecute());
  }
}
