package dev.hunch.bench.transactions.bank;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HardwareTest {
  @Test
  void emulatedTransactionsAreNeverTimed() {
    var inUse = new Hardware(true, "in use");
    assertThat(inUse.whyMisleading(true, true)).isEmpty();
    assertThat(inUse.whyMisleading(true, false).orElseThrow()).contains("emulated");
    assertThat(inUse.whyMisleading(false, false).orElseThrow()).contains("emulated");
  }

  @Test
  void softwareIsNotTimedUnderTheNameOfHardware() {
    var unused = new Hardware(false, "no library");
    assertThat(unused.whyMisleading(true, true)).contains("no library");
    assertThat(unused.whyMisleading(false, false)).isEmpty();
  }

  @Test
  void theLastModeInANameCounts() {
    assertThat(BankRival.named("hunch:htm=off:htm= Commit").requiresHardware()).isTrue();
    assertThat(BankRival.named("hunch:htm=body:htm=auto").requiresHardware()).isFalse();
  }
}
