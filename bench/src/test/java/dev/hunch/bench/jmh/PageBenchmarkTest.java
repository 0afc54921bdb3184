package dev.hunch.bench.jmh;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.bench.cli.CommandFixture;
import dev.hunch.bench.cli.Main;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PageBenchmarkTest extends CommandFixture {
  @Test
  void timesAndChecksScalarAndVectorCode(@TempDir Path directory) {
    Path scores = directory.resolve("scores.csv");
    assertThat(run("jmh Page -f 0 -wi 0 -i 1 -r 1ms -v SILENT -rff", scores.toString())).isZero();
    assertThat(scores)
        .content()
        .hasLineCount(9)
        .contains("validate", "commit", "100,scalar", "50,vector");
  }

  @ParameterizedTest
  @CsvSource({"twin=simd, scalar or vector", "marked=0, 1 to 100", "marked=half, 'half'"})
  void badParameterGetsOneLine(String parameter, String hint) {
    assertThat(run("jmh Page -p " + parameter)).isEqualTo(Main.BAD_INPUT);
    assertThat(err.toString()).hasLineCount(1).contains(hint);
  }
}
