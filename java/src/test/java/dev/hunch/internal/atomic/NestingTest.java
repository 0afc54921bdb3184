package dev.hunch.internal.atomic;

import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.hunch.Hunch;
import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.Scratch;
import dev.hunch.Tx;
import dev.hunch.TxHeap;
import dev.hunch.testing.Hunches;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Closed nesting, in each kind of code that can enclose a block. */
class NestingTest extends AtomicFixture {
  private static final int COUNT = 100;

  enum Encloser {
    BLOCK,
    SERIAL_RUN,
    UNORDERED_LOOP,
    LOOP_IN_PLACE,
    LOOP_AHEAD,
    CHECKED_LOOP,
    REGION
  }

  private final LongArray rows = LongArray.allocate(arena, COUNT);
  private final Queue<Integer> effects = new ConcurrentLinkedQueue<>();

  /** Of an encloser that runs ahead. */
  private Report report;

  @ParameterizedTest
  @EnumSource
  void aFailedInnerBlockTakesBackOnlyItsOwnEffects(Encloser encloser) {
    TxHeap heap = TxHeap.allocate(arena, 8 * 4 * COUNT);
    LongArray blocks = LongArray.allocate(arena, COUNT);
    Scratch<long[]> scratch = Scratch.of(() -> new long[1]);

    runEach(
        encloser,
        (tx, i) -> {
          long[] own = scratch.get(tx);
          own[0] = i;
          rows.set(tx, i, 1);
          long kept = hunch.atomicallyGet(inner -> heap.malloc(inner, 8));
          blocks.set(tx, i, kept);
          runAndUndo(
              inner -> {
                rows.set(inner, i, 50);
                hunch.atomically(innermost -> rows.add(innermost, i, 50));
                heap.free(inner, kept);
                heap.malloc(inner, 16);
                inner.onCommit(() -> effects.add(-1));
              });
          hunch.atomically(
              inner -> {
                rows.multiply(inner, i, 10);
                runAndUndo(innermost -> rows.set(innermost, i, rows.get(innermost, i) + 1));
                rows.add(tx, i, scratch.get(inner)[0]);
                inner.onCommit(() -> effects.add(i));
              });
        });

    assertThat(rows.toArray()).isEqualTo(LongStream.range(10, 10 + COUNT).toArray());
    assertEachEffectOnce();
    if (report != null) {
      // What runs ahead is given up at its first block.
      assertThat(report.squashes()).as("run ahead in: %s", report).isPositive();
    }
    hunch.atomically(tx -> Arrays.stream(blocks.toArray()).forEach(block -> heap.free(tx, block)));
    assertThatNoException()
        .as("the whole heap is free again")
        .isThrownBy(() -> hunch.atomically(tx -> heap.malloc(tx, 8 * 4 * COUNT)));
  }

  @ParameterizedTest
  @EnumSource
  void anInnerBlockIsUndoneEvenAfterIrrevocable(Encloser encloser) {
    runEach(
        encloser,
        (tx, i) -> {
          rows.add(tx, i, 1);
          if (i % 40 != 39) {
            tx.onCommit(() -> effects.add(i));
            return;
          }
          runAndUndo(
              inner -> {
                rows.add(inner, i, 1);
                inner.irrevocable();
                effects.add(rows.segment().getAtIndex(JAVA_LONG, i) == 2 ? i : -1);
                rows.add(inner, i, 1);
              });
        });

    assertThat(rows.toArray()).containsOnly(1);
    assertEachEffectOnce();
  }

  @ParameterizedTest
  @EnumSource
  void aStopCountsOnlyIfItsBlockSucceeds(Encloser encloser) {
    runEach(
        encloser,
        (_, i) ->
            hunch.forRange(
                0,
                9,
                (tx, step) -> {
                  rows.add(tx, i, 1);
                  runAndUndo(Tx::stopAfterThis);
                  if (step == 2) {
                    hunch.atomically(Tx::stopAfterThis);
                  }
                }));

    assertThat(rows.toArray()).containsOnly(3);
  }

  @Test
  void aBlockStopsTheLoopThatRunsItAhead() {
    Report report =
        hunch.forRange(
            0,
            COUNT,
            (_, i) -> {
              if (i == Hunches.CHUNK + 3) {
                runAndUndo(Tx::stopAfterThis);
              } else if (i == 3 * Hunches.CHUNK + 3) {
                hunch.atomically(Tx::stopAfterThis);
              }
            });

    assertThat(report.iterations()).isEqualTo(3 * Hunches.CHUNK + 4);
    assertThat(report.speculativeIterations()).isPositive();
  }

  @Test
  void loopsAndForksInABlockAreUndoneWithIt() {
    runAndUndo(
        tx -> {
          hunch.forRange(0, COUNT, (own, i) -> rows.set(own, i, 1));
          hunch.forRangeUnordered(0, COUNT, (own, i) -> rows.add(own, i, 1));
          hunch.speculate(own -> own.inOrder(a -> rows.add(a, 0, 1), b -> rows.multiply(b, 0, 5)));
          effects.add((int) rows.get(tx, 0));
        });

    assertThat(effects).containsExactly(15);
    assertThat(rows.toArray()).containsOnly(0);
  }

  private void assertEachEffectOnce() {
    assertThat(effects.stream().sorted().toList())
        .isEqualTo(IntStream.range(0, COUNT).boxed().toList());
  }

  private void runEach(Encloser encloser, IntBody<RuntimeException> body) {
    switch (encloser) {
      case BLOCK -> hunch.atomically(tx -> fork(tx, body, 0, COUNT));
      case SERIAL_RUN ->
          hunch.atomically(
              tx -> {
                tx.irrevocable();
                fork(tx, body, 0, COUNT);
              });
      case UNORDERED_LOOP -> hunch.forRangeUnordered(0, COUNT, body);
      case LOOP_IN_PLACE -> runOn(setup.builder().threads(1), body);
      case CHECKED_LOOP -> runOn(setup.builder().option("hunch.check", "on"), body);
      case LOOP_AHEAD -> report = hunch.forRange(0, COUNT, body);
      case REGION -> report = hunch.speculate(tx -> fork(tx, body, 0, COUNT));
    }
  }

  private static void runOn(Hunch.Builder builder, IntBody<RuntimeException> body) {
    try (Hunch own = builder.build()) {
      own.forRange(0, COUNT, body);
    }
  }

  private static void fork(Tx tx, IntBody<RuntimeException> body, int from, int to) {
    if (to - from == 1) {
      body.run(tx, from);
      return;
    }
    int middle = (from + to) / 2;
    tx.inOrder(first -> fork(first, body, from, middle), second -> fork(second, body, middle, to));
  }
}
