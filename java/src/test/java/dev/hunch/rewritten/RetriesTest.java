package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.N;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.IntCondition;
import dev.hunch.Report;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * An iteration that read too early runs again alone, and those after it are kept. With a barrier
 * that it never meets, the caller too must run the copy.
 */
class RetriesTest extends RewrittenFixture {
  /** Every fourth iteration reads what the one before has written. */
  private static void step(Data d, int i) {
    d.y[d.place[i]] = d.y[d.place[i % 4 == 1 ? i - 1 : i]] / 3 + i;
    d.total += d.x[i];
  }

  private static void stepWithBarrier(Data d, int i) {
    step(d, i);
    if (i == d.fault) {
      System.out.flush();
    }
  }

  private static Shape shape(boolean hasBarrier) {
    return hasBarrier ? d -> i -> stepWithBarrier(d, i) : d -> i -> step(d, i);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theOthersOfItsChunkAreKept(boolean hasBarrier) {
    Report report = assertSameResult(shape(hasBarrier));

    // Were the rest of a chunk lost, each would keep one iteration, and there are not so many.
    assertThat(report.speculativeIterations()).as("%s", report).isGreaterThan(N / 25);
    assertThat(report.explain()).contains("conflict: y at RetriesTest.java");
  }

  @ParameterizedTest
  @ValueSource(ints = {17, 33, 34, 700})
  void itMayEndTheLoopOrFailToOnlyTheSecondTime(int last) {
    var outcome =
        this.<IntCondition<?>>compare(
            d -> {
              d.y[d.place[20]] = -1;
              return i -> {
                double seen = d.y[d.place[i % 4 == 1 ? i - 1 : i]];
                d.y[d.place[i]] = i + 1 == last ? Double.NaN : i;
                return !Double.isNaN(seen) && (i != 21 || seen >= 0);
              };
            },
            (_, body) -> {
              int i = 0;
              while (i < N && body.run(i)) {
                i++;
              }
            },
            (_, body) -> hunch.forEachWhile(0, N, body));

    assertRanAhead(reportOf(outcome));
  }
}
