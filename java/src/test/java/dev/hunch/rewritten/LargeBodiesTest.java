package dev.hunch.rewritten;

import dev.hunch.hazards.Jdk;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Code that is too large or too varied to copy never runs ahead as it is. */
class LargeBodiesTest extends CompiledFixture {
  private static final String PARAMETERS = "(double[] x, double[] sums, int i)";
  private static final String SUM = "sums[i & 7] += x[i];";
  private static final String RECURRENCE = "sums[0] = sums[0] / 2 + x[i];";

  @TempDir Path directory;

  private URLClassLoader compile(CharSequence members, String statements) throws IOException {
    String source =
        """
        import dev.hunch.IntAction;

        public class Large {
          %s
          public static IntAction<?> body(double[] x, int[] bin, double[] sums) { %s }
        }
        """
            .formatted(members, statements);
    String file = Jdk.write(directory.resolve("Large.java"), source);
    Jdk.tool("javac", "-proc:none", "-cp", Jdk.LIBRARY, "-d", directory.toString(), file);
    return loaderOf(directory);
  }

  /** The sizes pass the limits of inlining, of compiling, and of a method once it is rewritten. */
  @ParameterizedTest
  @ValueSource(ints = {40, 600, 5000})
  void aVeryLargeHelper(int sums) throws IOException {
    String helper = "static void add" + PARAMETERS + "{" + SUM.repeat(sums) + "}";
    try (URLClassLoader loader = compile(helper, "return i -> add(x, sums, i);")) {
      assertSameResult(shapeOf(loader, "Large", "body"));
    }
  }

  @Test
  void aLongChainOfHelpersWhoseLastWrites() throws IOException {
    StringBuilder helpers = new StringBuilder();
    for (int k = 0; k < 600; k++) {
      helpers.append("static void m%d%s { m%d(x, sums, i); }\n".formatted(k, PARAMETERS, k + 1));
    }
    helpers.append("static void m600" + PARAMETERS + "{" + RECURRENCE + "}");

    try (URLClassLoader loader = compile(helpers, "return i -> {" + SUM + "m0(x, sums, i); };")) {
      assertSameResult(shapeOf(loader, "Large", "body"));
    }
  }

  @Test
  void aNewReceiverClassEveryFewIterations() throws IOException {
    StringBuilder steps = new StringBuilder("Step[] steps = {");
    for (int k = 0; k < 100; k++) {
      String code = k % 10 == 9 ? "x[Math.min(i + 20, 999)] += " + k + ";" : SUM;
      steps.append("new Step() { public void at" + PARAMETERS + "{" + code + "} },\n");
    }
    steps.append("}; return i -> steps[i / 10].at(x, sums, i);");

    try (URLClassLoader loader =
        compile("interface Step { void at" + PARAMETERS + "; }", steps.toString())) {
      assertSameResult(shapeOf(loader, "Large", "body"));
      assertSameResult(shapeOf(loader, "Large", "body"));
    }
  }

  @Test
  void aHelperWhoseClassFileIsGone() throws Exception {
    String helper = "static class Helper { static void m" + PARAMETERS + "{" + RECURRENCE + "} }";
    try (URLClassLoader loader =
        compile(helper, "return i -> {" + SUM + "Helper.m(x, sums, i); };")) {
      var _ = Class.forName("Large$Helper", /* initialize= */ true, loader);
      Files.delete(directory.resolve("Large$Helper.class"));

      assertSameResult(shapeOf(loader, "Large", "body"));
    }
  }
}
