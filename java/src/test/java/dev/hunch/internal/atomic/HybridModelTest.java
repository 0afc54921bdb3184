package dev.hunch.internal.atomic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.testing.SpinFixture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Has SPIN search {@code native/model/hybrid.pml}, as it is and with flaws planted. */
class HybridModelTest extends SpinFixture {
  /** One hardware mode beside software, so that a failure is that mode's own. */
  enum Mode {
    COMMIT("BODY=0"),
    BODY("COMMIT=0");

    final String alone;

    Mode(String alone) {
      this.alone = alone;
    }
  }

  /** One property, checked without the other. */
  enum Property {
    OPACITY("IGNORE_SERIALIZABILITY"),
    SERIALIZABILITY("IGNORE_OPACITY");

    final String alone;

    Property(String alone) {
      this.alone = alone;
    }
  }

  HybridModelTest() {
    super("hybrid.pml");
  }

  @Test
  void allThreePathsTogetherAreSerializableAndOpaque() throws Exception {
    String verdict = search("-O1", "BLOCKS=2");
    assertHolds(verdict);
    assertThat(verdict)
        .as("every statement runs: commits, aborts and fallbacks")
        .containsPattern("unreached in proctype Thread\\s+\\(0 of");
  }

  @ParameterizedTest
  @EnumSource
  void eachModeHoldsWithoutAFlaw(Mode mode) throws Exception {
    assertHolds(search("-O0", mode.alone));
  }

  @ParameterizedTest
  @CsvSource({
    "COMMIT, NO_SUBSCRIPTION, SERIALIZABILITY",
    "COMMIT, NO_INCREMENT, SERIALIZABILITY",
    "COMMIT, NO_INCREMENT, OPACITY",
    "BODY, NO_SUBSCRIPTION, SERIALIZABILITY",
    "BODY, NO_SUBSCRIPTION, OPACITY",
    "BODY, LATE_SUBSCRIPTION, OPACITY",
    "BODY, NO_INCREMENT, SERIALIZABILITY",
    "BODY, NO_INCREMENT, OPACITY"
  })
  void aFlawBreaksAProperty(Mode mode, String flaw, Property property) throws Exception {
    assertThat(search("-O0", mode.alone, flaw, property.alone))
        .contains("pan:1: assertion violated", "errors: 1");
  }

  @Test
  void dryRunsHoldBesideAllThreePaths() throws Exception {
    String verdict = search("-O0", "DRY=1");
    assertHolds(verdict);
    assertThat(verdict).containsPattern("unreached in proctype Thread\\s+\\(0 of");
  }

  @Test
  void aDryRunThatHasWrittenMustAdvanceTheLockEvenIfUndone() throws Exception {
    assertThat(search("-O0", "DRY=1", "UNDO_RESTORES_LOCK", Property.OPACITY.alone))
        .contains("pan:1: assertion violated", "errors: 1");
  }
}
