package dev.hunch.internal.atomic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.LongArray;
import dev.hunch.internal.atomic.algorithm.Transactions;
import dev.hunch.internal.attempt.AbortSignal;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.HunchArrays;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.settings.Settings;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OwnDescriptorsTest {
  private final Algorithm norec =
      new Blocks(Settings.of(Map.of("hunch.htm", "off")).atomic(), Transactions.FACTORY).algorithm;

  private void runSerially() {
    Domain.shut(TransactionHook.NONE);
    Domain.reopen(norec.family());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anAttemptThatASerialRunHasMissedCannotCommit(boolean writes) {
    LongArray cells = LongArray.wrap(new long[1]);
    ArrayData data = HunchArrays.of(cells);
    // No drain sees this descriptor, as none sees a store that is still in its core's buffer.
    Transaction missed = new TxDescriptor(TxDescriptor.OWN).transactionFor(norec);
    runSerially();
    assertThat(missed.enterLazily()).isTrue();
    missed.begin(Object.class);
    if (writes) {
      missed.buffer.write(data, Op.SET | Op.LONG, 0, 1);
    }
    runSerially();
    assertThatThrownBy(missed::check).isSameAs(AbortSignal.SIGNAL);
    assertThatThrownBy(missed::commit).isSameAs(AbortSignal.SIGNAL);
    assertThat(cells.get(0)).isZero();

    assertThat(missed.enterLazily()).isTrue();
    missed.commit();
    assertThat(cells.get(0)).isEqualTo(writes ? 1 : 0);
  }

  @Test
  void threadsThatHaveEndedLeaveTheirDescriptorsToOthers() throws Exception {
    int withOwn = 0;
    for (int i = 0; i < 640; i++) {
      var own = new CompletableFuture<TxDescriptor>();
      Thread.ofPlatform().start(() -> own.complete(OwnDescriptors.ofThread())).join();
      withOwn += own.get() == null ? 0 : 1;
    }
    assertThat(withOwn).isGreaterThan(320);
    assertThat(OwnDescriptors.all()).hasSizeLessThanOrEqualTo(64);
  }

  @Test
  void aVirtualThreadHasNone() {
    var own = CompletableFuture.supplyAsync(OwnDescriptors::ofThread, Thread::startVirtualThread);
    assertThat(own.join()).isNull();
  }
}
