package dev.hunch.internal.atomic;

import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.hunch.Block;
import dev.hunch.DoubleArray;
import dev.hunch.LongArray;
import dev.hunch.Tx;
import dev.hunch.TxHeap;
import dev.hunch.TxSegment;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** One outermost block at a time: its effects, and its misuse. */
class BlocksTest extends AtomicFixture {
  private final List<String> log = new ArrayList<>();

  @Test
  void anExceptionUndoesTheBlockAndKeepsItsLine() {
    Refusal refusal =
        catchThrowableOfType(
            Refusal.class,
            () ->
                hunch.atomically(
                    tx -> {
                      cells.set(tx, 0, 1);
                      cells.set(tx, 0, 2);
                      cells.add(tx, 1, 3);
                      tx.onCommit(() -> log.add("acted"));
                      throw new Refusal();
                    }));

    assertThat(refusal.getStackTrace()[0].getFileName()).isEqualTo("BlocksTest.java");
    assertThat(refusal.getStackTrace()[0].getLineNumber()).isPositive();
    hunch.atomically(tx -> tx.onCommit(() -> log.add("next")));
    assertThat(cells.toArray()).containsOnly(0);
    assertThat(log).containsExactly("next");
  }

  @Test
  void statisticsCountTheSetsOfCommittedBlocks() {
    hunch.atomically(tx -> cells.set(tx, 0, cells.get(tx, 1) + cells.get(tx, 2)));
    runAndUndo(tx -> cells.set(tx, 0, cells.get(tx, 1)));

    assertThat(stats()).hasToString("1 commits, 0 retries, 0 serial runs, 2 reads, 1 writes");
  }

  @Test
  void anActionThatThrowsLeavesTheBlockCommitted() {
    assertThatIllegalStateException()
        .isThrownBy(
            () ->
                hunch.atomically(
                    tx -> {
                      cells.set(tx, 0, 1);
                      tx.onCommit(() -> log.add("first"));
                      tx.onCommit(() -> hunch.atomically(inner -> cells.set(inner, 1, 1)));
                      tx.onCommit(() -> log.add("third"));
                      tx.onCommit(() -> log.get(7));
                    }))
        .withMessageContaining("onCommit action may not")
        .satisfies(
            first ->
                assertThat(first.getSuppressed())
                    .hasExactlyElementsOfTypes(IndexOutOfBoundsException.class));

    hunch.atomically(tx -> tx.onCommit(() -> log.add("next")));
    assertThat(cells.toArray()).containsExactly(1, 0, 0, 0);
    assertThat(log).containsExactly("first", "third", "next");
  }

  @Test
  void anActionMayWaitForASerialRunOfAnotherThread() {
    hunch.atomically(
        tx -> tx.onCommit(() -> onAnotherThread(() -> hunch.atomically(Tx::irrevocable))));

    assertThat(stats().serialRuns()).isOne();
  }

  @Test
  void whatFollowsIrrevocableRunsOnceEvenIfTheSignalIsSwallowed() {
    hunch.atomically(
        tx -> {
          cells.add(tx, 0, 1);
          try {
            tx.irrevocable();
            log.add("sees " + cells.segment().get(JAVA_LONG, 0));
          } catch (Throwable swallowed) {
            cells.set(tx, 1, 1);
          }
        });

    assertThat(log).containsExactly("sees 1");
    assertThat(cells.toArray()).containsExactly(1, 0, 0, 0);
    assertThat(stats().serialRuns()).isOne();
  }

  @Test
  void anExceptionUndoesASerialRunToo() {
    runAndUndo(
        tx -> {
          cells.set(tx, 0, 1);
          tx.onCommit(() -> log.add("acted"));
          tx.irrevocable();
          cells.add(tx, 0, 1);
        });

    assertThat(cells.toArray()).containsOnly(0);
    assertThat(log).isEmpty();
  }

  @Test
  void accessorsWithoutATxSeeOwnWritesAndAreUndone() {
    runAndUndo(
        tx -> {
          cells.set(0, 5);
          cells.add(tx, 0, 1);
          cells.add(tx, 1, 2);
          log.add(cells.get(0) + " " + Arrays.toString(cells.toArray()));
        });

    assertThat(log).containsExactly("6 [6, 2, 0, 0]");
    assertThat(cells.toArray()).containsOnly(0);
  }

  @Test
  void reductionsKeepTheirOrderAndTheirBits() {
    DoubleArray sums = DoubleArray.copyOf(arena, new double[] {1, -0.0});
    hunch.atomically(
        tx -> {
          sums.add(tx, 0, 1e16);
          sums.add(tx, 0, -1e16);
          sums.add(tx, 1, -0.0);
        });

    assertThat(sums.toArray()).isEqualTo(new double[] {0, -0.0});
  }

  @Test
  void aHeapGetsBackWhatAnUndoneBlockTookAndKeepsWhatItFreed() {
    TxHeap heap = TxHeap.allocate(arena, 8);
    runAndUndo(tx -> heap.memory().set(tx, JAVA_LONG, heap.malloc(tx, 8), 1));
    long block = hunch.atomicallyGet(tx -> heap.malloc(tx, 8));
    runAndUndo(tx -> heap.free(tx, block));

    assertThatIllegalStateException()
        .isThrownBy(
            () ->
                hunch.atomically(
                    tx -> {
                      heap.free(tx, block);
                      heap.malloc(tx, 8);
                    }))
        .withMessageContaining("exhausted");
    hunch.atomically(tx -> heap.free(tx, block));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> hunch.atomically(tx -> heap.free(tx, block)))
        .withMessageContaining("double free");
  }

  @Test
  void aBadAccessThrowsWhereItIsMadeAndUndoesTheBlock() {
    LongArray readOnly = LongArray.wrap(arena.allocate(JAVA_LONG).asReadOnly());
    TxSegment bytes = TxSegment.wrap(arena.allocate(JAVA_LONG, 2));
    LongArray closed;
    try (Arena shortLived = Arena.ofShared()) {
      closed = LongArray.allocate(shortLived, 1);
    }

    assertRefused(IndexOutOfBoundsException.class, tx -> cells.add(tx, 4, 1));
    assertRefused(IndexOutOfBoundsException.class, tx -> cells.get(tx, -1));
    assertRefused(IllegalArgumentException.class, tx -> readOnly.set(tx, 0, 1));
    assertRefused(IllegalArgumentException.class, tx -> readOnly.add(tx, 0, 1));
    assertRefused(IllegalArgumentException.class, tx -> bytes.set(tx, JAVA_LONG, 1, 1));
    assertRefused(IllegalStateException.class, tx -> closed.get(tx, 0));
    assertRefused(IllegalStateException.class, tx -> closed.add(tx, 0, 1));
    assertRefused(IllegalStateException.class, _ -> cells.segment());
    assertRefused(IllegalStateException.class, Tx::stopAfterThis);
    assertRefused(IllegalStateException.class, _ -> hunch.close());
  }

  @Test
  @SuppressWarnings("MustBeClosedChecker") // The block closes it.
  void anArenaClosedBeforeTheCommitSparesTheOtherWrites() {
    Arena shortLived = Arena.ofShared();
    LongArray doomed = LongArray.allocate(shortLived, 1);
    hunch.atomically(
        tx -> {
          doomed.set(tx, 0, doomed.get(tx, 0) + 1);
          cells.add(tx, 0, 1);
          shortLived.close();
        });

    assertThat(cells.get(0)).isOne();
  }

  @Test
  void aTxIsRefusedAfterItsBlockAndOnAnotherThread() {
    Tx leaked = hunch.atomicallyGet(tx -> tx);
    assertThatIllegalStateException()
        .isThrownBy(() -> cells.set(leaked, 0, 1))
        .withMessageContaining("after the body");

    assertThatThrownBy(() -> hunch.atomically(tx -> onAnotherThread(() -> cells.set(tx, 0, 1))))
        .hasCauseInstanceOf(WrongThreadException.class);
    assertThat(cells.get(0)).isZero();
  }

  @Test
  void aClosedInstanceRefusesBlocks() {
    hunch.close();

    assertThatIllegalStateException()
        .isThrownBy(() -> hunch.atomically(tx -> cells.set(tx, 0, 1)))
        .withMessageContaining("closed");
  }

  private void assertRefused(Class<? extends Exception> type, Block<RuntimeException> misuse) {
    assertThatThrownBy(
            () ->
                hunch.atomically(
                    tx -> {
                      cells.set(tx, 0, 1);
                      misuse.run(tx);
                      log.add("went on");
                    }))
        .isInstanceOf(type);
    assertThat(log).isEmpty();
    assertThat(cells.get(0)).isZero();
  }

  private static void onAnotherThread(Runnable task) {
    CompletableFuture.runAsync(task, Thread::startVirtualThread).join();
  }
}
