package dev.hunch.bench.loops.harness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.bench.loops.harness.ProtocolResults.Score;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class SweepSummaryTest {
  @Test
  void showsAWrongResultAndAFailureInPlaceOfFigures() {
    var right = scores(new Score(1.5, 2049, true), Map.of());
    var wrong = scores(new Score(1.9, 0, false), Map.of("fft", "element 3"));
    String text =
        SweepSummary.of(
            "data",
            new TreeMap<>(Map.of("auto", right, "signature", wrong)),
            Map.of("timestamp", "status 134"));
    assertThat(text)
        .containsPattern("fft +1.50x +DIFFERENT")
        .containsPattern("fft +3 KiB +0 KiB")
        .contains("fft under signature: element 3", "timestamp: status 134")
        .contains("fft under auto: cold")
        .doesNotContain("identical");
  }

  private static ProtocolResults scores(Score score, Map<String, String> differences) {
    return new ProtocolResults(
        2, Map.of("fft", score), 1.8, Map.of(), Map.of(), Map.of("fft", "cold"), differences);
  }
}
