package dev.hunch.internal.run.hardware;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.testing.SpinFixture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Has SPIN search {@code native/model/ordered.pml}, as it is and with flaws planted. */
class OrderedModelTest extends SpinFixture {
  OrderedModelTest() {
    super("ordered.pml");
  }

  @Test
  void chunksTakeEffectOnceAndInOrder() throws Exception {
    String verdict = search("-O1");
    assertHolds(verdict);
    // A worker never ends: it waits for the next round.
    assertThat(verdict)
        .as("every statement runs: commits, aborts, waits and dry runs")
        .containsPattern("unreached in proctype Caller\\s+\\(0 of")
        .containsPattern("unreached in proctype Worker\\s+.*\"-end-\"\\s+\\(1 of");
  }

  @ParameterizedTest
  @CsvSource({
    "NO_TURN_CHECK IGNORE_ORDER, assertion violated ((memory[0]==serial[0])",
    "EARLY_PASS, assertion violated (chunk==serial_chunks)",
    "PASS_AFTER_STOP, assertion violated (serial_chunks<=last)",
    "NO_JOIN, assertion violated",
    "WAIT_IGNORES_END, invalid end state"
  })
  void aFlawBreaksAProperty(String definitions, String failure) throws Exception {
    assertThat(search("-O0", definitions.split(" ", -1)))
        .contains("pan:1: " + failure, "errors: 1");
  }
}
