package dev.hunch.bench;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The public inputs under the directory that the system property {@code test.data} names. */
public final class TestData {
  private TestData() {}

  /** Skips the calling test when the data is not there. */
  public static Path path(String name) {
    String root = System.getProperty("test.data", "");
    assumeTrue(!root.isBlank() && Files.exists(Path.of(root, name)), "test.data has no " + name);
    return Path.of(root, name);
  }
}
