package dev.hunch.rewritten;

import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bodies from the Eclipse compiler. */
class EcjTest extends CompiledFixture {
  private static URLClassLoader loader;

  @BeforeAll
  static void compile(@TempDir Path directory) throws Exception {
    runCompiler(
        directory,
        "org.eclipse.jdt.internal.compiler.batch.Main",
        "-25",
        "-g",
        "-proc:none",
        "-cp",
        classPathWith(),
        "-d",
        directory.toString(),
        sourceIn(directory, "EcjLoops.java"));
    loader = loaderOf(directory);
  }

  @AfterAll
  static void closeLoader() throws IOException {
    loader.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sums",
        "enumSwitch",
        "stringSwitch",
        "loopsThatTestAtTheBottom",
        "concatenation",
        "finallyBlock",
        "methodReference",
        "rareDependence"
      })
  void runsAhead(String body) {
    assertRunsAhead(shapeOf(loader, "EcjLoops", body));
  }

  @ParameterizedTest
  @ValueSource(strings = {"recurrence", "capturedGenerator"})
  void hasThePlainResult(String body) {
    assertSameResult(shapeOf(loader, "EcjLoops", body));
  }
}
