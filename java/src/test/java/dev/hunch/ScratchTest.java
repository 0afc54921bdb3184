package dev.hunch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.testing.LoopFixture;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScratchTest extends LoopFixture {
  private final IntArray results = IntArray.allocate(arena, COUNT);

  @Test
  void isPrivateToItsWorkerAndReused() {
    AtomicInteger made = new AtomicInteger();
    Scratch<int[]> scratch =
        Scratch.of(
            () -> {
              made.incrementAndGet();
              return new int[200];
            });

    assertRanAhead(
        trusting.forRange(
            0,
            COUNT,
            (tx, i) -> {
              Arrays.fill(scratch.get(tx), i);
              results.set(tx, i, Arrays.stream(scratch.get(tx)).sum());
            }));

    assertThat(results.toArray()).isEqualTo(IntStream.range(0, COUNT).map(i -> 200 * i).toArray());
    assertThat(made.get()).isLessThan(COUNT / 25);
  }

  @Test
  void whatAnAbandonedAttemptLeftInItIsNeverSeen() {
    Scratch<int[]> scratch = Scratch.of(() -> new int[1]);

    Report report =
        hunch.forRange(
            0,
            COUNT,
            (tx, i) -> {
              int[] depth = scratch.get(tx);
              depth[0]++;
              // Ahead of order this divides by zero, with the scratch still raised.
              int one = i == 0 ? 1 : 1 / results.get(tx, i - 1);
              results.set(tx, i, one * depth[0]);
              depth[0]--;
            });

    assertThat(report.squashes()).isPositive();
    assertThat(results.toArray()).containsOnly(1);
  }

  @Test
  void twoScratchesOfOneTypeAreApart() {
    Scratch<int[]> first = Scratch.of(() -> new int[] {1});
    Scratch<int[]> second = Scratch.of(() -> new int[] {20});

    assertRanAhead(
        hunch.forRange(
            0, COUNT, (tx, i) -> results.set(tx, i, first.get(tx)[0] + second.get(tx)[0])));

    assertThat(results.toArray()).containsOnly(21);
  }

  @Test
  void theSuppliersExceptionEndsTheLoop() {
    RuntimeException failure = new ArithmeticException();
    Scratch<int[]> scratch =
        Scratch.of(
            () -> {
              throw failure;
            });

    assertThatThrownBy(() -> hunch.forRange(0, COUNT, (tx, _) -> scratch.get(tx)))
        .isSameAs(failure);
    assertThatNullPointerException().isThrownBy(() -> Scratch.of(null));
  }
}
