package dev.hunch.shapes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.hazards.Jdk;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bodies that are compiled while the test runs, in a class loader of their own. */
class LoadedClassesTest {
  private static final String STEP = "a.set(tx, i, a.get(tx, source(i)) * 31 + i);";

  @TempDir Path directory;

  /** The sizes pass the limits of inlining, of compiling, and of a short jump. */
  @ParameterizedTest
  @ValueSource(ints = {15, 400, 2500})
  void aVeryLargeBody(int pairs) throws Exception {
    compile(
        "for (int k = 0; k < 2; k++) {"
            + "a.add(tx, i, 5); a.add(tx, i, -5);".repeat(pairs)
            + "}"
            + STEP);
    try (URLClassLoader loader = newLoader()) {
      assertThat(Recurrence.compare(2, "on", shapeIn(loader)).reason())
          .doesNotContain("not specialised");
    }
  }

  @Test
  void aClassFileThatChangedAfterLoadingIsNotCopied() throws Exception {
    compile(STEP);
    try (URLClassLoader loader = newLoader()) {
      Function<LongArray, IntBody<?>> loaded = shapeIn(loader);
      compile(STEP.replace("31", "32"));
      assertThat(Recurrence.compare(2, "auto", loaded).reason())
          .contains("not specialised: the file of Shape changed");
    }
  }

  @Test
  void anOpenInstanceHoldsNeitherTheLoaderNorTheArrays() throws Exception {
    compile(STEP);
    try (Hunch hunch = Recurrence.hunch(2, "on")) {
      assertCollected(loaderOfABodyRunOn(hunch));
      assertCollected(arrayOfABodyRunOn(hunch));
    }
  }

  private WeakReference<?> loaderOfABodyRunOn(Hunch hunch) throws Exception {
    try (URLClassLoader loader = newLoader()) {
      speculate(hunch, shapeIn(loader).apply(LongArray.wrap(new long[Recurrence.LENGTH])));
      return new WeakReference<>(loader);
    }
  }

  private static WeakReference<?> arrayOfABodyRunOn(Hunch hunch) throws Exception {
    long[] cells = new long[Recurrence.LENGTH];
    LongArray a = LongArray.wrap(cells);
    speculate(hunch, (tx, i) -> Recurrence.step(a, tx, i));
    return new WeakReference<>(cells);
  }

  private static void speculate(Hunch hunch, IntBody<?> body) throws Exception {
    Report report = hunch.forRange(0, Recurrence.LENGTH, body);
    assertThat(report.reason()).doesNotContain("not specialised");
    assertThat(report.speculativeIterations()).isPositive();
  }

  private static void assertCollected(WeakReference<?> reference) {
    for (int round = 0; round < 20 && !reference.refersTo(null); round++) {
      System.gc();
    }
    assertThat(reference.get()).isNull();
  }

  private void compile(String statements) throws IOException {
    String source =
        """
        import dev.hunch.*;

        public class Shape implements java.util.function.Function<LongArray, IntBody<?>> {
          private static int source(int i) {
            return i > 0 && i %% %d == 0 ? i - 1 : i;
          }

          public IntBody<?> apply(LongArray a) {
            return (tx, i) -> { %s };
          }
        }
        """
            .formatted(3 * Recurrence.CHUNK, statements);
    Jdk.tool("javac", "-cp", Jdk.LIBRARY, Jdk.write(directory.resolve("Shape.java"), source));
  }

  private URLClassLoader newLoader() throws IOException {
    return new URLClassLoader(new URL[] {directory.toUri().toURL()}, Hunch.class.getClassLoader());
  }

  @SuppressWarnings("unchecked") // The source above says so.
  private static Function<LongArray, IntBody<?>> shapeIn(ClassLoader loader) throws Exception {
    return (Function<LongArray, IntBody<?>>)
        loader.loadClass("Shape").getConstructor().newInstance();
  }
}
