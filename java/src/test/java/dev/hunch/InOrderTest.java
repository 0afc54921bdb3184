package dev.hunch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.testing.Hunches;
import dev.hunch.testing.LoopFixture;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Method-level speculation: {@code speculate} and {@code inOrder}. */
class InOrderTest extends LoopFixture {
  private final LongArray cells = LongArray.allocate(arena, COUNT);

  /** It forks in a region's first call, which {@code auto} may spend on learning ranges. */
  @AutoClose private final Hunch views = Hunches.throughViews().build();

  @Test
  void aTreeOfIndependentLeavesRunsAhead() {
    assertRanAhead(views.speculate(root -> walk(root, 0, COUNT, (tx, i) -> cells.add(tx, i, i))));

    assertThat(cells.toArray()).isEqualTo(LongStream.range(0, COUNT).toArray());
  }

  @Test
  void eachLeafSeesTheOneBefore() {
    IntBody<RuntimeException> leaf =
        (tx, i) -> cells.set(tx, i, i == 0 ? 0 : cells.get(tx, i - 1) + 1);

    Report report = views.speculate(tx -> walk(tx, 0, COUNT, leaf));

    assertThat(report.squashes()).isPositive();
    assertThat(cells.toArray()).isEqualTo(LongStream.range(0, COUNT).toArray());
  }

  @Test
  void codeAfterAForkSeesBothBranches() {
    cells.fill(1);

    assertRanAhead(views.speculate(tx -> sumIntoFirst(tx, 0, COUNT)));

    assertThat(cells.get(0)).isEqualTo(COUNT);
  }

  @Test
  void forksSeeWhatWasWrittenBetweenThem() {
    LongArray step = LongArray.allocate(arena, 1);

    Report report =
        views.speculate(
            tx -> {
              for (int round = 1; round <= 20; round++) {
                step.set(tx, 0, round);
                tx.inOrder(
                    t -> cells.add(t, 0, step.get(t, 0)), t -> cells.add(t, 1, step.get(t, 0)));
                cells.set(tx, 2, cells.get(tx, 0) + cells.get(tx, 1));
              }
            });

    assertRanAhead(report);
    assertThat(cells.toArray()).startsWith(210, 210, 420);
  }

  @Test
  void aNewRegionRunsInOrderAndSaysWhy() {
    cells.fill(1);
    try (Hunch governed = Hunch.builder().threads(2).build()) {
      Report report = governed.speculate(tx -> sumIntoFirst(tx, 0, 4));

      assertThat(report.speculativeIterations()).isZero();
      assertThat(report.explain()).contains("the body is new");
      assertThat(cells.get(0)).isEqualTo(4);
    }
  }

  @Test
  void actionsRunInTheOrderOfThePlainRecursion() {
    List<Integer> log = new ArrayList<>();

    assertRanAhead(walk((tx, i) -> tx.onCommit(() -> log.add(i))));

    assertThat(log).isEqualTo(IntStream.range(0, COUNT).boxed().toList());
  }

  @Test
  void theEarliestExceptionWinsAndNothingAfterItIsWritten() {
    IntBody<IOException> leaf =
        (tx, i) -> {
          cells.set(tx, i, 1);
          if (i == 300 || i == 900) {
            throw new IOException("leaf " + i);
          }
        };

    assertThatThrownBy(() -> walk(leaf)).isInstanceOf(IOException.class).hasMessage("leaf 300");

    assertThat(cells.toArray())
        .isEqualTo(LongStream.range(0, COUNT).map(i -> i <= 300 ? 1 : 0).toArray());
  }

  @Test
  void inALoopBothBranchesRunInPlace() {
    assertRanAhead(
        hunch.forRange(
            0,
            COUNT,
            (tx, i) ->
                tx.inOrder(
                    first -> cells.add(first, i, 2), second -> cells.multiply(second, i, 3))));

    assertThat(cells.toArray()).containsOnly(6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"on", "off"})
  void aForkedBlockMayUseTheTxThatItCaptured(String specialize) throws Exception {
    CompletableFuture<Thread> forkedOn = new CompletableFuture<>();
    Hunch.Builder builder = Hunches.eager().option("hunch.side-effects", "trust");
    try (Hunch forking = builder.option("hunch.specialize", specialize).build()) {
      Report report =
          forking.speculate(
              tx ->
                  tx.inOrder(
                      _ -> {
                        // Keeps this thread from running the second block itself.
                        forkedOn.get(20, TimeUnit.SECONDS);
                        cells.add(tx, 0, 2);
                      },
                      _ -> {
                        cells.multiply(tx, 0, 3);
                        forkedOn.complete(Thread.currentThread());
                      }));

      assertRanAhead(report);
      assertThat(forkedOn.join()).isNotSameAs(Thread.currentThread());
      assertThat(cells.get(0)).isEqualTo(6);
    }
  }

  private <X extends Exception> Report walk(IntBody<X> leaf) throws X {
    return hunch.speculate(tx -> walk(tx, 0, COUNT, leaf));
  }

  private static <X extends Exception> void walk(Tx tx, int from, int to, IntBody<X> leaf)
      throws X {
    if (to - from == 1) {
      leaf.run(tx, from);
      return;
    }
    int middle = (from + to) / 2;
    tx.inOrder(first -> walk(first, from, middle, leaf), second -> walk(second, middle, to, leaf));
  }

  private void sumIntoFirst(Tx tx, int from, int to) {
    if (to - from > 1) {
      int middle = (from + to) / 2;
      tx.inOrder(
          first -> sumIntoFirst(first, from, middle), second -> sumIntoFirst(second, middle, to));
      cells.add(tx, from, cells.get(tx, middle));
    }
  }
}
