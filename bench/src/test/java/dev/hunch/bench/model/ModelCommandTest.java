package dev.hunch.bench.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.bench.cli.CommandFixture;
import dev.hunch.bench.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelCommandTest extends CommandFixture {
  @Test
  void itPrintsAModelBesideTheMeasurement() {
    assertThat(run("model -w forces-exp-tx,fft --scale 0.02 --seconds 0 --warm-up 0")).isZero();

    assertThat(out.toString())
        .containsPattern("workload +measured 2 +model 2 .* model 64 +modelled limit")
        .containsPattern("forces-exp-tx( +\\d+\\.\\d+x){7} +[a-z]")
        .contains("leaves out memory bandwidth", "fft: it has no ordered loop");
  }

  @Test
  void aWorkloadWithoutATxIsNotModelled() {
    assertThat(run("model -w spmv,cg,rxasrw --scale 0.02 --seconds 0 --warm-up 0")).isZero();

    assertThat(out.toString())
        .contains("spmv: not modelled", "cg: not modelled")
        .containsPattern("rxasrw: not modelled.*try rxasrw-tx")
        .doesNotContain("measured 2", "spmv-tx");
  }

  @Test
  void itSaysWhyNoWorkloadOfAFileIsModelled(@TempDir Path directory) throws IOException {
    Path file = Files.writeString(directory.resolve("points.csv"), "0,0\n1,0\n0,2\n");
    assertThat(run("model --seconds 0 --warm-up 0", file.toString())).isZero();

    assertThat(out.toString()).contains("hull: not modelled", "delaunay: not modelled");
  }

  @ParameterizedTest
  @CsvSource({
    "model -w nothing, no workload 'nothing'",
    "model --seconds -1, --seconds must be",
    "-t 4 model, options after its name"
  })
  void badInputGetsOneLine(String words, String cause) {
    assertThat(run(words)).isEqualTo(Main.BAD_INPUT);
    assertThat(err.toString()).contains(cause).hasLineCount(1);
  }
}
