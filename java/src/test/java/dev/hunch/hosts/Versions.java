package dev.hunch.hosts;

import dev.hunch.hazards.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Versions of one class, whose loops write the number of the version. */
final class Versions {
  /** Its result is the version that each of its loops has shown, and then their reports. */
  private static final String MODEL =
      """
      import dev.hunch.*;
      import java.util.Arrays;
      import java.util.function.*;

      public class Model implements Supplier<String>, Function<Hunch, String> {
        private final Hunch hunch =
            Hunch.builder().threads(2).option("hunch.governor", "off").option("hunch.chunk", "8").build();

        public String apply(Hunch other) {
          double[] sum = {0};
          Report report = other.forEach(0, 256, i -> sum[0] += VERSION);
          return sum[0] + " " + report.reason();
        }

        static int work(int i) {
          int sum = 0;
          for (int k = 0; k < 2; k++) sum += VERSION;
          return sum / 2;
        }

        public String get() {
          int[] plain = new int[256];
          double[] sum = {0};
          IntArray cells = IntArray.wrap(new int[256]);
          Report first = hunch.forEach(0, 256, i -> { plain[i] = work(i); sum[0] += i; });
          Report second = hunch.forRange(0, 256, (tx, i) -> cells.set(tx, i, VERSION));
          int block = hunch.atomicallyGet(tx -> cells.get(tx, 0) * 0 + VERSION);
          return "%s %s %d, ahead: %b %b; %s".formatted(
              Arrays.stream(plain).distinct().boxed().toList(),
              Arrays.stream(cells.toArray()).distinct().boxed().toList(),
              block,
              first.speculativeIterations() > 0,
              second.speculativeIterations() > 0,
              first.reason());
        }
      }
      """;

  private Versions() {}

  static String ranAhead(int version) {
    return "[%d] [%d] %d, ahead: true true".formatted(version, version, version);
  }

  static String ranInOrder(int version) {
    return "[%d] [%d] %d, ahead: false false".formatted(version, version, version);
  }

  /** Compiles a version into a directory, and returns that. */
  static Path classes(Path directory, int version) throws IOException {
    String text = MODEL.replace("VERSION", Integer.toString(version));
    Jdk.tool("javac", "-cp", Jdk.LIBRARY, Jdk.write(directory.resolve("Model.java"), text));
    return directory;
  }

  /** Packs a version as {@code model.jar} in a directory. */
  static Path jar(Path directory, int version) throws IOException {
    Path jar = Files.createDirectories(directory).resolve("model.jar");
    Jdk.tool(
        "jar", "cf", jar.toString(), "-C", classes(directory, version).toString(), "Model.class");
    return jar;
  }
}
