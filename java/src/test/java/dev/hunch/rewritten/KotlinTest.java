package dev.hunch.rewritten;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.IntAction;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bodies from the Kotlin compiler. */
class KotlinTest extends CompiledFixture {
  private static URLClassLoader loader;

  @BeforeAll
  static void compile(@TempDir Path directory) throws Exception {
    runCompiler(
        directory,
        "org.jetbrains.kotlin.cli.jvm.K2JVMCompiler",
        "-no-stdlib",
        "-no-reflect",
        "-jvm-target",
        "25",
        "-cp",
        classPathWith("kotlin.Unit"),
        "-d",
        directory.toString(),
        sourceIn(directory, "KotlinLoops.kt"));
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
        "ranges",
        "steppedRanges",
        "properties",
        "enumWhen",
        "nullChecks",
        "appends",
        "rareDependence"
      })
  void runsAhead(String body) {
    assertRunsAhead(shapeOf(loader, "KotlinLoopsKt", body));
  }

  @ParameterizedTest
  @ValueSource(strings = {"recurrence", "capturedRandom", "capturedMap", "lazyValue"})
  void hasThePlainResult(String body) {
    assertSameResult(shapeOf(loader, "KotlinLoopsKt", body));
  }

  @Test
  void aBadIndexOfASumThatIsLeftByAReturn() {
    IntAction<?> body = shapeOf(loader, "KotlinLoopsKt", "returnInSum").apply(new Data());

    assertThatThrownBy(() -> hunch.forEach(0, Data.N, body))
        .isInstanceOf(ArrayIndexOutOfBoundsException.class);
  }
}
