package dev.hunch.internal.atomic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.testing.Hunches;
import java.util.Arrays;
import java.util.concurrent.Phaser;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class UnorderedLoopTest extends AtomicFixture {
  private static final int COUNT = 500;

  private final LongArray done = LongArray.allocate(arena, COUNT);

  @Test
  void iterationsOverlapAndEachTakesEffectOnce() {
    // A third thread could drive one of the two into a serial run while the other waits for it.
    hunch.close();
    hunch = setup.builder().threads(2).build();
    Phaser meeting = new Phaser(2);
    Report report =
        hunch.forRangeUnordered(
            0,
            COUNT,
            (tx, i) -> {
              long ticket = cells.get(tx, 0);
              // The first two chunks start with the same ticket, so one must run again.
              if (i % Hunches.CHUNK == 0 && i <= Hunches.CHUNK && meeting.getPhase() == 0) {
                meeting.arriveAndAwaitAdvance();
              }
              cells.set(tx, 0, ticket + 1);
              done.add(tx, ticket, i);
            });

    assertThat(Arrays.stream(done.toArray()).sorted().toArray())
        .isEqualTo(LongStream.range(0, COUNT).toArray());
    assertThat(report.iterations()).isEqualTo(COUNT);
    assertThat(report.squashes()).isPositive().isEqualTo(stats().retries());
    assertThat(report.reason().contains("not specialised")).isEqualTo(!setup.specialised());
  }

  @Test
  void anExceptionUndoesItsIterationAndStopsTheLoop() {
    assertThatThrownBy(
            () ->
                hunch.forRangeUnordered(
                    0,
                    COUNT,
                    (tx, i) -> {
                      done.set(tx, i, 1);
                      cells.add(tx, 0, 1);
                      if (i == 3) {
                        throw new Refusal();
                      }
                    }))
        .isInstanceOf(Refusal.class);

    assertThat(done.get(3)).isZero();
    assertThat(done.get(4)).isZero();
    assertThat(Arrays.stream(done.toArray()).sum()).isEqualTo(cells.get(0));
  }

  @Test
  void rangesMayBeEmptyOrTouchTheEndsOfInt() {
    IntBody<RuntimeException> sum = (tx, i) -> cells.add(tx, 0, i);

    assertThat(hunch.forRangeUnordered(5, 5, sum).iterations()).isZero();
    hunch.forRangeUnordered(Integer.MAX_VALUE - 40, Integer.MAX_VALUE, sum);
    hunch.forRangeUnordered(Integer.MIN_VALUE, Integer.MIN_VALUE + 40, sum);
    assertThat(cells.get(0)).isEqualTo(-80);
    assertThatIllegalArgumentException().isThrownBy(() -> hunch.forRangeUnordered(1, 0, sum));
  }

  @Test
  void thereIsNoOrderedLoopToStop() {
    assertThatIllegalStateException()
        .isThrownBy(() -> hunch.forRangeUnordered(0, COUNT, (tx, _) -> tx.stopAfterThis()))
        .withMessageContaining("ordered loop");
  }
}
