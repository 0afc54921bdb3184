package dev.hunch.rewritten;

import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bodies from the Scala compiler. */
class ScalaTest extends CompiledFixture {
  private static URLClassLoader loader;

  @BeforeAll
  static void compile(@TempDir Path directory) throws Exception {
    runCompiler(
        directory,
        "dotty.tools.dotc.Main",
        "-classpath",
        classPathWith("scala.Unit", "scala.runtime.LazyVals"),
        "-d",
        directory.toString(),
        sourceIn(directory, "ScalaLoops.scala"));
    loader = loaderOf(directory);
  }

  @AfterAll
  static void closeLoader() throws IOException {
    loader.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "plusAssign",
        "capturedVars",
        "whileLoops",
        "fields",
        "tailRecursion",
        "rareDependence"
      })
  void runsAhead(String body) {
    assertRunsAhead(shapeOf(loader, "ScalaLoops", body));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "recurrence",
        "capturedArrayBuffer",
        "capturedRandom",
        "forOverARange",
        "lazyValue"
      })
  void hasThePlainResult(String body) {
    assertSameResult(shapeOf(loader, "ScalaLoops", body));
  }
}
