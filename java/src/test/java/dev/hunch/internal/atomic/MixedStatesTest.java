package dev.hunch.internal.atomic;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.hunch.Hunch;
import dev.hunch.Scratch;
import dev.hunch.Tx;
import dev.hunch.testing.Hunches;
import java.lang.management.ManagementFactory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/**
 * A copy may read a mixed state, and nothing comes of it. Another thread keeps two cells equal, so
 * their difference is zero in every real state.
 */
class MixedStatesTest extends CopyFixture {
  private static final int CONFLICTS = 300;

  private void advanceBoth(Tx tx) {
    long next = cells.get(tx, 0) + 1;
    cells.set(tx, 0, next);
    cells.set(tx, 1, next);
  }

  /** The reads in between give another block time to commit. */
  private long difference(Tx tx) {
    onlyAsCopy();
    long first = cells.get(tx, 0);
    for (int i = 0; i < 20; i++) {
      first += cells.get(tx, 3);
    }
    return cells.get(tx, 1) - first;
  }

  /** Runs a reader beside a writer, until blocks have conflicted many times. */
  private void race(Runnable writer, Runnable reader) {
    race(writer, reader, () -> stats().retries() >= CONFLICTS);
  }

  private void race(Runnable reader) {
    race(() -> hunch.atomically(this::advanceBoth), reader);
  }

  @Test
  void noResultShowsOne() {
    race(() -> assertThat(hunch.<Long, RuntimeException>atomicallyGet(this::difference)).isZero());
  }

  @Test
  void noWriteShowsOne() {
    race(() -> hunch.atomically(tx -> cells.max(tx, 2, Math.abs(difference(tx)))));
    assertThat(cells.get(2)).isZero();
  }

  @Test
  void noExceptionOrEffectShowsOne() {
    race(
        () ->
            hunch.atomically(
                tx -> {
                  long difference = difference(tx);
                  if (difference == 1) {
                    effects++;
                  }
                  cells.add(tx, 2 + difference * 100, 1);
                }));
    assertThat(effects).isZero();
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Page(long[] words, Page next) {}

  private Page pagesOf(Tx tx) {
    Page pages = null;
    for (long left = difference(tx); left != 0; left++) {
      pages = new Page(new long[1 << 16], pages);
    }
    return pages;
  }

  @Test
  void noLoopFillsTheHeapOnOne() {
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    race(() -> assertThat(hunch.<Page, RuntimeException>atomicallyGet(this::pagesOf)).isNull());
    long allowed = (200L << 20) + 1000 * stats().commits();
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(allowed);
  }

  private static long stepsToZero(long from) {
    long steps = 0;
    for (long at = from; at != 0; at += 2) {
      steps++;
    }
    return steps;
  }

  @Test
  void noLoopRunsForEverOnOne() {
    race(
        () ->
            hunch.atomically(
                tx -> {
                  for (long at = difference(tx); at != 0; at += 2) {
                    onlyAsCopy();
                  }
                  cells.add(tx, 2, stepsToZero(difference(tx)));
                }));
    assertThat(cells.get(2)).isZero();
  }

  @Test
  void noScratchObjectKeepsOne() {
    Scratch<long[]> sums = Scratch.of(() -> new long[1]);
    race(
        () ->
            hunch.atomically(
                tx -> {
                  long[] sum = sums.get(tx);
                  cells.max(tx, 2, sum[0]);
                  sum[0] += Math.abs(difference(tx));
                }));
    assertThat(cells.get(2)).isZero();
  }

  @Test
  void noBlockOverlapsASerialRunOrAnotherAlgorithm() {
    int rounds = 3000;
    String rivalName = algorithm.name().equals("TL2") ? "norec" : "tl2";
    AtomicBoolean done = new AtomicBoolean();
    var harmless =
        CompletableFuture.supplyAsync(
            () -> {
              long blocks = 0;
              for (; !done.get(); blocks++) {
                hunch.atomically(tx -> advanceBoth(tx));
              }
              return blocks;
            },
            Thread.ofPlatform().daemon()::start);
    try (Hunch rival = Hunches.eager().option("hunch.atomic", rivalName).build()) {
      while (cells.get(0) == 0 && !harmless.isDone()) {
        Thread.onSpinWait();
      }
      for (int i = 0; i < rounds; i++) {
        hunch.atomically(
            tx -> {
              tx.irrevocable();
              advanceBoth(tx);
            });
        rival.atomically(tx -> advanceBoth(tx));
      }
    } finally {
      done.set(true);
    }
    long total = harmless.join() + 2L * rounds;
    assertThat(cells.toArray()).startsWith(total, total);
  }
}
