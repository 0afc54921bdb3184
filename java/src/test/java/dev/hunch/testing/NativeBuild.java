package dev.hunch.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** What CMake has built. */
public final class NativeBuild {
  private NativeBuild() {}

  /** Skips the test if the build has skipped the native module. */
  public static Path require(String name) {
    Path file = Path.of(System.getProperty("native.build"), name).normalize();
    assumeTrue(Files.exists(file), "the native module was not built");
    return file;
  }
}
