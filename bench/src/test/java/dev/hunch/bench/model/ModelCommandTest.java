package dev.hunch.bench.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.bench.Comparisons;
import dev.hunch.bench.cli.CommandFixture;
import dev.hunch.bench.cli.Main;
import dev.hunch.bench.loops.Catalog;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.harness.Comparison;
import dev.hunch.bench.loops.synthetic.Histogram;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelCommandTest extends CommandFixture {
  private static final String FIGURES = " +[0-9.]+x( +[0-9.]+%){2}( +[0-9.]+x){5} +[a-z]";

  @Test
  void itPrintsAModelBesideTheMeasurementOfEveryWorkload() {
    assertThat(run("model --scale 0.002 --work 3 --theta 0.1 --seconds 0 --warm-up 0")).isZero();

    assertThat(out.toString())
        .containsPattern("workload +measured 2 +in order +serial +model 4 .* 64 +modelled limit")
        .contains("The rest is a model");
    for (Catalog.Entry entry : Catalog.generated()) {
      assertThat(out.toString()).containsPattern("(?m)^" + entry.name() + FIGURES);
    }
  }

  @Test
  void itModelsTheChosenWorkloadsOfAFile(@TempDir Path directory) throws IOException {
    Path file = Files.writeString(directory.resolve("points.csv"), "0,0\n1,0\n0,2\n");
    assertThat(run("model -w hull --seconds 0 --warm-up 0", file.toString())).isZero();

    assertThat(out.toString()).containsPattern("hull" + FIGURES).doesNotContain("delaunay");
  }

  @Test
  void itTakesItsSharesFromTheReports() {
    try (var harness = Comparisons.speculatingHarness("auto")) {
      Comparison comparison =
          harness.prepare("rxasrw", new Histogram(new Inputs(0.01, 5, 0, null)));
      SpeedUpModel model = SpeedUpModel.of(comparison.measure(Duration.ZERO));

      assertThat(model.parallel()).isStrictlyBetween(0.0, 1.0);
      assertThat(model.serial()).isStrictlyBetween(0.0, model.parallel());
    }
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
