package dev.hunch.bench.loops;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ThreadPoolTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void rangesCoverEachIterationOnce(int threads) {
    int[] visits = new int[103];
    try (var pool = new ThreadPool(threads)) {
      pool.forRanges(
          visits.length, (from, to) -> IntStream.range(from, to).forEach(i -> visits[i]++));
    }
    assertThat(visits).containsOnly(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void scatterMergesAndClearsItsCopies(int threads) {
    double[] totals = new double[3];
    try (var pool = new ThreadPool(threads)) {
      Runnable loop =
          pool.scatter(
              100,
              totals,
              (sums, from, to) -> IntStream.range(from, to).forEach(i -> sums[i % 3]++));
      loop.run();
      loop.run();
    }
    assertThat(totals).containsExactly(68, 66, 66);
  }
}
