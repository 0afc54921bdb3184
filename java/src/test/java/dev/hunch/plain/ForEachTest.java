package dev.hunch.plain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.Hunch;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.testing.LoopFixture;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The five forms of plain loop, and their edges. */
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ForEachTest extends LoopFixture {
  private final long[] cells = new long[COUNT];

  @Test
  void aRangeThatIsEmptyOrBackwardsDoesNothing() {
    assertThat(hunch.forEach(5, 5, i -> cells[i]++).iterations()).isZero();
    assertThat(hunch.forEach(5, 2, i -> cells[i]++).iterations()).isZero();
    assertThat(hunch.forEachLong(Long.MAX_VALUE, Long.MIN_VALUE, _ -> cells[0]++).iterations())
        .isZero();
    assertThat(hunch.forEachWhile(5, 2, i -> ++cells[i] > 0).iterations()).isZero();
    assertThat(cells).containsOnly(0);
  }

  @Test
  void aRangeUpToTheLargestInt() {
    int from = Integer.MAX_VALUE - COUNT;

    assertRanAhead(hunch.forEach(from, Integer.MAX_VALUE, i -> cells[i - from] = i));

    assertThat(cells).isEqualTo(LongStream.range(from, Integer.MAX_VALUE).toArray());
  }

  @Test
  void longIndices() {
    long from = 1L << 40;

    assertRanAhead(hunch.forEachLong(from, from + COUNT, i -> cells[(int) (i - from)] = i));

    assertThat(cells).isEqualTo(LongStream.range(from, from + COUNT).toArray());
  }

  @Test
  void theItemsOfAnArrayOrACollection() {
    long[][] rows = new long[COUNT][1];

    assertRanAhead(hunch.forEach(rows, row -> row[0] += 1));
    assertRanAhead(hunch.forEach(List.of(rows), row -> row[0] += 2));

    assertThat(Arrays.stream(rows).mapToLong(row -> row[0])).containsOnly(3L);
  }

  @Test
  void anArrayShowsWhatTheLoopStoresInItButACollectionDoesNot() {
    Integer[] array = {1, 0, 0};
    List<Integer> list = new ArrayList<>(List.of(1, 2));
    List<Integer> seen = new ArrayList<>();

    hunch.forEach(
        array,
        item -> {
          seen.add(item);
          array[seen.size() % 3] = item + 1;
        });
    hunch.forEach(list, list::add);

    assertThat(seen).containsExactly(1, 2, 3);
    assertThat(list).containsExactly(1, 2, 1, 2);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 5, COUNT / 2, COUNT - 1})
  void aWhileLoopEndsAfterTheFirstFalse(int last) {
    IntFunction<Report> stoppingAt =
        stop -> hunch.forEachWhile(0, COUNT, i -> ++cells[i] > 0 && i != stop && i != stop + 100);
    assertRanAhead(stoppingAt.apply(-1000));

    Report report = stoppingAt.apply(last);

    assertThat(report.iterations()).isEqualTo(last + 1);
    assertThat(report.stoppedEarly()).isTrue();
    assertThat(cells)
        .isEqualTo(IntStream.range(0, COUNT).mapToLong(i -> i <= last ? 2 : 1).toArray());
  }

  @Test
  void anInnerLoopOfAPlainBodyRunsAheadByItself() {
    List<Report> inner = new ArrayList<>();

    Report outer = hunch.forEach(0, 3, _ -> inner.add(hunch.forEach(0, COUNT, i -> cells[i]++)));

    assertThat(cells).containsOnly(3);
    assertThat(outer.reason()).contains("a loop or an atomic block of its own");
    assertThat(inner).hasSize(3).allSatisfy(LoopFixture::assertRanAhead);
  }

  @Test
  void anInnerLoopOfABodyWithATxIsPartOfThatBody() {
    LongArray sums = LongArray.wrap(cells);

    assertRanAhead(
        hunch.forRange(0, COUNT, (tx, i) -> hunch.forEach(0, 3, k -> sums.add(tx, i, k))));

    assertThat(cells).containsOnly(3);
  }

  @Test
  void callersOnSeveralThreadsShareOneBody() throws Exception {
    Callable<Long> caller =
        () -> {
          long[] own = new long[COUNT];
          long ahead = 0;
          for (int call = 0; call < 50; call++) {
            ahead +=
                hunch
                    .forEach(0, COUNT, i -> own[i] += 100 / (own[i] + 1) > 0 ? 1 : 0)
                    .speculativeIterations();
          }
          assertThat(own).containsOnly(50);
          return ahead;
        };
    try (ExecutorService pool = Executors.newFixedThreadPool(4)) {
      // The other callers may keep the workers from any one of them.
      long ahead = 0;
      for (Future<Long> call : pool.invokeAll(Collections.nCopies(4, caller))) {
        ahead += call.get();
      }
      assertThat(ahead).isPositive();
    }
  }

  @Test
  void aBodyCannotCloseItsOwnInstanceButMayCloseAnother() {
    hunch.forEach(0, 1, _ -> Hunch.builder().build().close());

    assertThatThrownBy(() -> hunch.forEach(0, 1, _ -> hunch.close()))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("a loop cannot call it");
  }

  @Test
  void aClosedInstanceRefusesLoops() {
    hunch.close();

    assertThatThrownBy(() -> hunch.forEach(0, 1, i -> cells[i]++))
        .isInstanceOf(IllegalStateException.class);
    assertThat(cells).containsOnly(0);
  }
}
