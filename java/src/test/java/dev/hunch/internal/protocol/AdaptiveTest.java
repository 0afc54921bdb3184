package dev.hunch.internal.protocol;

import static dev.hunch.internal.protocol.Chunks.runs;
import static dev.hunch.internal.protocol.Chunks.tries;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.LongArray;
import dev.hunch.internal.settings.ProtocolName;
import org.junit.jupiter.api.Test;

/** How {@code adaptive} moves an array between its three buffers, and what its model says. */
class AdaptiveTest {
  private final long[] cells = new long[4];
  private final long[] others = new long[4];
  private final LongArray a = LongArray.wrap(cells);
  private final LongArray b = LongArray.wrap(others);

  private final Chunks chunks = new Chunks(ProtocolName.ADAPTIVE, 1 << 24);

  private final CostModel costs = chunks.habits.costs;

  @Test
  void anArrayGoesFromReadOnlyToOwnedToBufferedByItself() {
    measure(100, 100_000, 50_000, 2);
    chunks.retireHead();
    Journal journal = chunks.ahead(3);
    runs(journal, tx -> a.get(tx, 0));
    assertThat(tries(journal, tx -> a.set(tx, 0, 1))).as("a write to read-only data").isFalse();
    chunks.inPlace(tx -> b.set(tx, 3, 1));

    chunks.retireHead();
    journal.begin(3, 2);
    runs(journal, tx -> a.set(tx, 0, 1));
    assertThat(cells[0]).as("written in place").isOne();

    chunks.inPlace(tx -> a.set(tx, 1, a.get(tx, 0) + 5));
    journal.begin(3, 2);
    runs(journal, tx -> a.set(tx, 0, 1));
    runs(journal, tx -> b.set(tx, 0, 2));
    assertThat(cells).as("buffered after the conflict").startsWith(0, 5);
    assertThat(others[0]).as("the other array, still in place").isEqualTo(2);

    assertThat(journal.validate()).isTrue();
    journal.commit();
    assertThat(cells).startsWith(1, 5);
  }

  @Test
  void aConflictBetweenLaterChunksCountsToo() {
    chunks.inPlace(tx -> a.set(tx, 3, 1));
    measure(100, 100_000, 50_000, 2);
    chunks.retireHead();
    Journal first = chunks.ahead(3);
    runs(first, tx -> a.set(tx, 0, 1));
    assertThat(tries(chunks.ahead(4), tx -> a.set(tx, 0, 2))).isFalse();

    chunks.retireHead();

    assertThat(first.wasRolledBack()).isTrue();
    runs(chunks.ahead(4), tx -> a.set(tx, 0, 2));
    assertThat(cells[0]).isZero();
  }

  @Test
  void withoutAVerdictWritesAreBufferedAndNeedNoOwnerTable() {
    chunks.inPlace(tx -> a.set(tx, 3, 1));
    chunks.retireHead();

    runs(chunks.ahead(2), tx -> a.set(tx, 0, 1));

    assertThat(cells[0]).isZero();
    assertThat(chunks.shared.peakBytes()).isZero();
  }

  @Test
  void bufferedChunksAreReportedToTheModel() {
    chunks.inPlace(tx -> a.set(tx, 3, 1));
    for (int chunk = 1; chunk < CostModel.CHUNKS_PER_VERDICT; chunk++) {
      costs.record(1, 1_000_000, 1_000_000_000, 2);
    }
    Journal journal = chunks.ahead(1);
    runs(journal, tx -> a.set(tx, 0, 1));
    assertThat(costs.favoursEager()).isFalse();

    assertThat(journal.validate()).isTrue();
    journal.commit();

    assertThat(costs.favoursEager()).isTrue();
  }

  @Test
  void eagerWinsWhereCommitsWouldHoldUpManyThreads() {
    measure(1000, 50_000, 4_000, 2);
    assertThat(costs.favoursEager()).isFalse();

    measure(1000, 50_000, 4_000, 32);
    assertThat(costs.favoursEager()).isTrue();
  }

  @Test
  void aVerdictForEagerLapsesSoThatLazyIsMeasuredAgain() {
    measure(100, 100_000, 50_000, 2);
    for (int chunk = 1; chunk < CostModel.EAGER_CHUNKS; chunk++) {
      chunks.retireHead();
    }
    assertThat(chunks.protocol.treaty().eager).isTrue();

    chunks.retireHead();

    assertThat(chunks.protocol.treaty().eager).isFalse();
  }

  private void measure(long accesses, long workNanos, long commitNanos, int threads) {
    for (int chunk = 0; chunk < CostModel.CHUNKS_PER_VERDICT; chunk++) {
      costs.record(accesses, workNanos, commitNanos, threads);
    }
  }
}
