package dev.hunch.internal.atomic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.hunch.Hunch;
import dev.hunch.LongArray;
import dev.hunch.Tx;
import dev.hunch.TxHeap;
import dev.hunch.testing.Hunches;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** How a block's copy ends, and what it hands to unchanged code. */
class BlockCopyTest extends CopyFixture {
  private static final AtomicInteger INITIALISATIONS = new AtomicInteger();

  @Test
  void onlyTheBlocksThatReachAnEffectRunSerially() {
    List<Long> seen = new ArrayList<>();
    for (int i = 0; i < 1000; i++) {
      hunch.atomically(
          tx -> {
            long count = cells.get(tx, 0) + 1;
            cells.set(tx, 0, count);
            if (count % 100 == 0) {
              seen.add(count / 100);
            }
          });
    }
    assertThat(cells.get(0)).isEqualTo(1000);
    assertThat(seen).containsExactly(1L, 2L, 3L, 4L, 5L, 6L, 7L, 8L, 9L, 10L);
    assertThat(stats().serialRuns()).isEqualTo(10);
    assertThat(stats().retries()).isZero();
  }

  @Test
  void aCopyThatAlwaysFailsRestsAndIsTriedAgain() {
    int blocks = 3000;
    for (int i = 0; i < 2 * blocks; i++) {
      boolean hasEffect = i < blocks;
      hunch.atomically(
          tx -> {
            cells.add(tx, 0, 1);
            if (hasEffect) {
              effects++;
            }
          });
    }
    assertThat(effects).isEqualTo(blocks);
    assertThat(cells.get(0)).isEqualTo(2L * blocks);
    assertThat(stats().serialRuns()).isGreaterThan(blocks).isLessThan(blocks + 1100);
  }

  private static final class Late {
    static final long VALUE = INITIALISATIONS.incrementAndGet();
  }

  @Test
  void onlyASerialRunStartsAnInitialiser() {
    long expected = INITIALISATIONS.get() == 0 ? 1 : 0;
    for (int i = 0; i < 6; i++) {
      boolean needsClass = i >= 3;
      hunch.atomically(tx -> cells.add(tx, 0, needsClass ? Late.VALUE : 0));
      assertThat(stats().serialRuns()).isEqualTo(needsClass ? expected : 0);
    }
    assertThat(cells.get(0)).isEqualTo(3);
  }

  private long share(Tx tx, long parts) {
    cells.add(tx, 0, 1);
    return 12 / parts;
  }

  @Test
  void anExceptionComesFromTheUsersOwnCode() {
    Throwable last = null;
    for (long parts = 3; parts >= 0; parts--) {
      long some = parts;
      last = catchThrowable(() -> hunch.atomically(tx -> cells.add(tx, 1, share(tx, some))));
    }
    assertThat(last).isInstanceOf(ArithmeticException.class);
    assertThat(last.getStackTrace()[0].toString()).contains("BlockCopyTest.share(BlockCopyTest");
    assertThat(cells.toArray()).startsWith(3, 4 + 6 + 12);
    assertThat(stats().serialRuns()).isZero();
  }

  @Test
  void aBlockMayCatchWhatItsCopyThrows() {
    for (long parts = 2; parts >= 0; parts--) {
      long some = parts;
      hunch.atomically(
          tx -> {
            try {
              cells.add(tx, 1, share(tx, some));
            } catch (ArithmeticException e) {
              cells.add(tx, 2, 1);
            } finally {
              cells.add(tx, 3, 1);
            }
          });
    }
    assertThat(cells.toArray()).containsExactly(3, 6 + 12, 1, 3);
  }

  /** A constructor cannot be copied. */
  private record Reading(long value) {
    Reading(LongArray array) {
      this(array.get(0));
    }
  }

  @Test
  void unchangedCodeSeesTheCopysWrites() {
    TxHeap heap = TxHeap.allocate(arena, 64);
    AtomicInteger actions = new AtomicInteger();
    Runnable action = actions::incrementAndGet;
    for (int i = 0; i < 3; i++) {
      hunch.atomically(
          tx -> {
            onlyAsCopy();
            cells.add(tx, 0, 1);
            cells.set(tx, 1, new Reading(cells).value());
            hunch.atomically(inner -> cells.add(inner, 1, 10));
            cells.set(tx, 2, cells.get(tx, 1));
            heap.free(tx, heap.malloc(tx, 64));
            tx.onCommit(action);
          });
    }
    assertThat(cells.toArray()).startsWith(3, 13, 13);
    assertThat(actions).hasValue(3);
    assertThat(stats().serialRuns()).isZero();
  }

  private void increment(Hunch instance) {
    instance.atomically(tx -> cells.add(tx, 0, 1));
  }

  @Test
  void anEntryIsNotTakenInsideABlock() {
    increment(hunch);
    increment(hunch);
    Throwable thrown =
        catchThrowable(
            () ->
                hunch.atomically(
                    _ -> {
                      increment(hunch);
                      throw new UnsupportedOperationException();
                    }));
    assertThat(thrown).isInstanceOf(UnsupportedOperationException.class);
    assertThat(cells.get(0)).isEqualTo(2);
  }

  @Test
  void anEntryIsRefusedInAnActionAndOnAClosedInstance() {
    Hunch other = Hunches.eager().build();
    increment(other);
    increment(other);
    assertThatIllegalStateException()
        .isThrownBy(() -> other.atomically(tx -> tx.onCommit(() -> increment(other))))
        .withMessageContaining("onCommit");
    other.close();
    assertThatIllegalStateException()
        .isThrownBy(() -> increment(other))
        .withMessageContaining("closed");
    assertThat(cells.get(0)).isEqualTo(2);
  }

  @Test
  void aCopyRefusesATxThatIsNotItsOwn() {
    Tx[] ofLoop = new Tx[1];
    hunch.forRange(0, 1, (tx, _) -> ofLoop[0] = tx);
    assertThatIllegalStateException()
        .isThrownBy(() -> hunch.atomically(_ -> cells.set(ofLoop[0], 0, 1)))
        .withMessageContaining("after the body");
    assertThat(cells.get(0)).isZero();
  }

  @Test
  void writingOneCellAgainAndAgainKeepsTheLogShort() {
    hunch.atomically(
        tx -> {
          onlyAsCopy();
          for (int i = 1; i <= 100_000; i++) {
            cells.set(tx, 0, i);
          }
        });
    assertThat(cells.get(0)).isEqualTo(100_000);
    assertThat(stats().serialRuns()).isZero();
    assertThat(stats().writes()).isLessThan(50_000);
  }
}
