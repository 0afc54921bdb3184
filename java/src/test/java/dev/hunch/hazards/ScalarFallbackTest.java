package dev.hunch.hazards;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.settings.Choice;
import java.io.File;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Where vectors would be slow or are missing, validation is scalar. */
class ScalarFallbackTest {
  private static final String VECTORS = "--add-modules=jdk.incubator.vector";

  @TempDir Path directory;

  @Test
  void withoutTheVectorModule() throws Exception {
    assertThat(choiceUnder("-Xshare:auto", "-XX:+TieredCompilation"))
        .contains("without --add-modules");
  }

  @Test
  void withC1Only() throws Exception {
    assertThat(choiceUnder(VECTORS, "-XX:TieredStopAtLevel=1")).contains("C2 compiler is off");
  }

  @Test
  void withNarrowVectors() throws Exception {
    assertThat(choiceUnder(VECTORS, "-XX:MaxVectorSize=16")).contains("only 128 bits");
  }

  private String choiceUnder(String modules, String compiler) throws Exception {
    String path = Jdk.LIBRARY + File.pathSeparator + Jdk.locationOf(PrintChoice.class);
    return Jdk.java(directory, modules, compiler, "-cp", path, PrintChoice.class.getName());
  }

  static final class PrintChoice {
    private PrintChoice() {}

    public static void main(String[] arguments) {
      System.out.println(new Simd(Choice.AUTO).whyScalar().orElse("vectors"));
    }
  }
}
