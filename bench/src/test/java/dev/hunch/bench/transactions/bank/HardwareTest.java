package dev.hunch.bench.transactions.bank;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HardwareTest {
  @Test
  void emulatedTransactionsAreNeverTimed() {
    var inUse = new Hardware(true, "in use");
    assertThat(inUse.objection(true, true)).isEmpty();
    assertThat(inUse.objection(true, false).orElseThrow()).contains("emulated");
    assertThat(inUse.objection(false, false).orElseThrow()).contains("emulated");
  }

  @Test
  void softwareIsNotTimedUnderTheNameOfHardware() {
    var unused = new Hardware(false, "no library");
    assertThat(unused.objection(true, true)).contains("no library");
    assertThat(unused.objection(false, false)).isEmpty();
  }

  @Test
  void theLastModeInANameCounts() {
    assertThat(Rival.named("hunch:htm=off:htm= Commit").promisesHardware()).isTrue();
    assertThat(Rival.named("hunch:htm=body:htm=auto").promisesHardware()).isFalse();
  }
}
