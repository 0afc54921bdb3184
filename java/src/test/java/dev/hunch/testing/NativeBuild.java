package dev.hunch.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** What CMake has built. */
public final class NativeBuild {
  private NativeBuild() {}

  /** Skips the test only if the build has skipped the whole module, for lack of a tool. */
  public static Path require(String name) {
    Path build = Path.of(System.getProperty("native.build")).normalize();
    assumeTrue(Files.exists(build.resolve("CMakeCache.txt")), "the native module was not built");
    assertThat(build.resolve(name)).exists();
    return build.resolve(name);
  }
}
