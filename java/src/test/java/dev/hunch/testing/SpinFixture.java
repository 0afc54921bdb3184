package dev.hunch.testing;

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
import org.junit.jupiter.api.io.TempDir;

/** Has SPIN search one of the models in {@code native/model}. */
public abstract class SpinFixture {
  private static final Path MODEL = Path.of("../native/model");

  private final String model;

  @TempDir Path directory;

  protected SpinFixture(String model) {
    this.model = model;
  }

  @BeforeEach
  protected void needsItsTools() {
    assumeTrue(isOnPath("spin"), "the model checker spin is not installed");
    assumeTrue(isOnPath("gcc"), "spin needs the C compiler gcc, which is not installed");
  }

  /** SPIN counts no errors in a search that it has cut short, either. */
  protected static void assertHolds(String verdict) {
    assertThat(verdict)
        .contains("Full statespace search", "errors: 0")
        .doesNotContain("Search not completed", "depth too small", "out of memory");
  }

  /** Optimising the verifier takes longer than a small search. */
  protected final String search(String optimisation, String... definitions)
      throws IOException, InterruptedException {
    List<String> generate = new ArrayList<>(List.of("spin", "-a"));
    Stream.of(definitions).map(definition -> "-D" + definition).forEach(generate::add);
    generate.add(model);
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
