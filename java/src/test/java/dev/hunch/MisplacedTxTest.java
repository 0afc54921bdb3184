package dev.hunch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.testing.LoopFixture;
import java.lang.foreign.ValueLayout;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** A {@code Tx} works only on its own thread, while its body runs. */
class MisplacedTxTest extends LoopFixture {
  private final IntArray cell = IntArray.allocate(arena, 1);
  private final TxSegment memory = TxSegment.wrap(cell.segment());

  private final List<Consumer<Tx>> uses =
      List.of(
          tx -> cell.get(tx, 0),
          tx -> cell.set(tx, 0, 1),
          tx -> cell.add(tx, 0, 1),
          tx -> cell.fill(tx, 1),
          tx -> cell.copyFrom(tx, 0, new int[] {1}, 0, 1),
          tx -> memory.set(tx, ValueLayout.JAVA_INT, 0, 1),
          tx -> tx.onCommit(() -> {}),
          Tx::stopAfterThis,
          Tx::irrevocable);

  @Test
  void isRefusedAfterItsLoop() {
    Tx leaked = leak();

    for (Consumer<Tx> use : uses) {
      assertThatIllegalStateException()
          .isThrownBy(() -> use.accept(leaked))
          .withMessageContaining("after the body");
    }
    assertThat(cell.get(0)).isZero();
  }

  @Test
  void isRefusedInALaterLoop() {
    Tx leaked = leak();

    assertThatIllegalStateException()
        .isThrownBy(() -> hunch.forRange(0, COUNT, (_, _) -> cell.set(leaked, 0, 1)));
    assertThat(cell.get(0)).isZero();
  }

  @Test
  void isRefusedOnAnotherThread() {
    for (Consumer<Tx> use : uses) {
      IntBody<RuntimeException> body =
          (tx, i) -> {
            if (i == AHEAD) {
              CompletableFuture.runAsync(() -> use.accept(tx), Thread::startVirtualThread).join();
            }
          };
      assertThatThrownBy(() -> hunch.forRange(0, COUNT, body))
          .hasCauseInstanceOf(WrongThreadException.class);
    }
    assertThat(cell.get(0)).isZero();
  }

  @Test
  void nullIsNamed() {
    assertThatNullPointerException().isThrownBy(() -> cell.get(null, 0)).withMessage("tx");
    assertThatNullPointerException()
        .isThrownBy(() -> hunch.forRange(0, 1, (tx, _) -> tx.onCommit(null)))
        .withMessage("action");
  }

  @Test
  void theSegmentIsRefusedInABody() {
    assertThatIllegalStateException()
        .isThrownBy(() -> hunch.forRange(0, COUNT, (_, _) -> cell.segment()))
        .withMessageContaining("segment()");
  }

  private Tx leak() {
    AtomicReference<Tx> leaked = new AtomicReference<>();
    assertRanAhead(hunch.forRange(0, AHEAD, (tx, _) -> tx.onCommit(() -> leaked.set(tx))));
    return leaked.get();
  }
}
