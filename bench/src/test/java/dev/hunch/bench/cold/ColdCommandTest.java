package dev.hunch.bench.cold;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.bench.cli.CommandFixture;
import dev.hunch.bench.cli.Main;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColdCommandTest extends CommandFixture {
  @Test
  void itPrintsASpeedUpForEachTime() {
    assertThat(run("cold -w kmeans --scale 0.01 --seconds 0.05,0 --pairs 1")).isZero();

    assertThat(out.toString())
        .containsPattern("workload +0.0 s +0.05 s")
        .containsPattern("(?m)^kmeans( +[0-9]+\\.[0-9]{2}x){2}$");
  }

  @ParameterizedTest
  @CsvSource({
    "cold -w nothing, no workload 'nothing'",
    "cold --seconds -1, --seconds must be",
    "cold --pairs 0, --pairs must be",
    "cold --scale 0, --scale must be",
    "-t 4 cold, options after its name"
  })
  void badInputGetsOneLine(String words, String cause) {
    assertThat(run(words)).isEqualTo(Main.BAD_INPUT);
    assertThat(err.toString()).contains(cause).hasLineCount(1);
  }
}
