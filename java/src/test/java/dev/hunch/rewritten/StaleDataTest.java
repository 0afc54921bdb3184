package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.BINS;
import static dev.hunch.rewritten.Data.N;
import static dev.hunch.rewritten.Data.isRare;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What a chunk does with stale data is never seen. In most of these, iteration 3 writes a value
 * that iteration {@link #AHEAD} has already read, and the old value makes that one fail or never
 * end. A chunk that never ends may be dropped as late, which does not count as a squash.
 */
class StaleDataTest extends RewrittenFixture {
  /** So many longs take a gigabyte. */
  private static final int HUGE = 1 << 27;

  private static final class Row {
    final long[] cells;

    Row(int size) {
      cells = new long[size];
    }

    static int lengthOfNew(int size) {
      return new Row(size).cells.length;
    }
  }

  private static final class Square {
    double sum;

    Square(int size) {
      for (int row = 0; row < size; row++) {
        for (int column = 0; column < size; column++) {
          sum += Math.sqrt(sum + row);
        }
      }
    }
  }

  private static int descend(int depth) {
    return depth == 0 ? 0 : 1 + descend(depth - 2);
  }

  private static long branch(int depth) {
    return depth == 0 ? 1 : branch(depth - 1) + branch(depth - 1);
  }

  /** Returns {@code stale} in a chunk that has read too early, and otherwise {@code sound}. */
  private static int guess(Data d, int i, int sound, int stale) {
    d.total += d.x[i];
    if (i == 3) {
      d.nodes[AHEAD].hits = 1;
    }
    return i == AHEAD && d.nodes[i].hits == 0 ? stale : sound;
  }

  private void assertAllocatesNothingHuge(Shape shape) {
    ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    long before = threads.getTotalThreadAllocatedBytes();

    assertRunsAheadSquashed(shape);

    assertThat(threads.getTotalThreadAllocatedBytes() - before).isLessThan(8L * HUGE);
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, N, Integer.MAX_VALUE, Integer.MIN_VALUE})
  void anIndexOfALoad(int index) {
    assertRunsAheadSquashed(d -> i -> d.y[i] = d.x[guess(d, i, i, index)]);
  }

  @Test
  void anIndexOfAStore() {
    assertRunsAheadSquashed(d -> i -> d.y[guess(d, i, i, N)] = i);
  }

  @Test
  void anIndexOfASum() {
    assertRunsAheadSquashed(d -> i -> d.sums[guess(d, i, d.bin[i], -1)] += i);
  }

  @ParameterizedTest
  @ValueSource(ints = {-8, 4, 8 * N})
  void anOffsetInASegment(int offset) {
    assertRunsAheadSquashed(d -> i -> d.segment.set(JAVA_LONG, guess(d, i, 8 * i, offset), i));
  }

  @Test
  void aDivisor() {
    assertRunsAheadSquashed(d -> i -> d.count += i / guess(d, i, 3, 0));
  }

  @Test
  void aNullAndACast() {
    assertRunsAheadSquashed(
        d -> {
          Object[] things = {d.nodes[0], null, "text"};
          return i -> d.y[i] = ((Node) things[guess(d, i, 0, 1 + d.bin[i] % 2)]).value;
        });
  }

  @Test
  void aThrowOfTheBodysOwn() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              if (guess(d, i, 0, 1) == 1) {
                throw new IOException("stale");
              }
            });
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, HUGE, Integer.MAX_VALUE})
  void theSizeOfAnArray(int size) {
    assertAllocatesNothingHuge(d -> i -> d.count += new long[guess(d, i, 2, size)].length);
  }

  @Test
  void theSizesOfAnArrayOfArrays() {
    assertAllocatesNothingHuge(
        d ->
            i -> {
              int size = guess(d, i, 2, 12_000);
              d.count += new long[size][size].length;
            });
  }

  @Test
  void theSizeOfACopy() {
    assertAllocatesNothingHuge(d -> i -> d.y[i] = Arrays.copyOf(d.x, guess(d, i, 2, HUGE))[1]);
  }

  @Test
  void theSizeThatAConstructorAllocates() {
    assertAllocatesNothingHuge(d -> i -> d.count += Row.lengthOfNew(guess(d, i, 2, HUGE)));
  }

  @Test
  void theBoundOfNestedLoopsInAConstructor() {
    assertSameResult(d -> i -> d.y[i] = new Square(guess(d, i, 2, Integer.MAX_VALUE)).sum);
  }

  @Test
  void aLoopThatWaitsForAWrite() {
    assertRunsAhead(
        d ->
            i -> {
              d.nodes[i].hits = 1;
              while (i == AHEAD && d.nodes[3].hits == 0) {
                d.count++;
              }
            });
  }

  @Test
  void anEndlessLoopThatTouchesNoMemory() {
    assertRunsAhead(
        d ->
            i -> {
              int steps = 0;
              for (int left = guess(d, i, 4, 5); left != 0; left -= 2) {
                steps++;
              }
              d.count += steps;
            });
  }

  @Test
  void anEndlessWalkOverAnArrayThatIsOnlyRead() {
    int[] next = {0, 0, 3, 2};
    assertRunsAhead(
        d ->
            i -> {
              int at = guess(d, i, 1, 2);
              while (at != 0) {
                at = next[at];
              }
            });
  }

  @Test
  void countersThatWouldWrap() {
    assertRunsAhead(
        d ->
            i -> {
              int slack = guess(d, i, 2, 0);
              int high = Integer.MAX_VALUE - slack;
              int low = Integer.MIN_VALUE + slack;
              int trips = 0;
              for (int k = Integer.MAX_VALUE - 9; k <= high; k++) {
                trips++;
              }
              for (int k = Integer.MAX_VALUE - 9; k < high; k += 2) {
                trips++;
              }
              for (int k = Integer.MIN_VALUE + 9; k >= low; k--) {
                trips++;
              }
              d.y[i] = trips;
            });
  }

  @Test
  void countedLoopsThatWouldTakeYears() {
    assertRunsAhead(
        d ->
            i -> {
              int bound = guess(d, i, 2, Integer.MAX_VALUE);
              long hash = 0;
              for (int j = 0; j < bound; j++) {
                for (int k = 0; k < bound; k++) {
                  hash = hash * 31 + k;
                }
              }
              d.count += hash;
            });
  }

  @Test
  void anEndlessRecursion() {
    assertRunsAhead(d -> i -> d.count += descend(guess(d, i, 4, 5)));
  }

  @Test
  void aShallowRecursionThatWouldTakeYears() {
    assertRunsAhead(d -> i -> d.count += branch(guess(d, i, 2, 70)));
  }

  @Test
  void anEndlessLoopThatCatchesEverything() {
    assertRunsAhead(
        d ->
            i -> {
              int left = guess(d, i, 4, 5);
              while (left != 0) {
                try {
                  left -= 2;
                  d.y[i] = d.y[i] / 2 + descend(2);
                } catch (Throwable swallowed) {
                  d.count++;
                }
              }
            });
  }

  @Test
  void aHandlerAndAFinallyBlockThatWrite() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              try {
                d.y[i] = d.x[guess(d, i, i, -1)];
              } catch (Throwable swallowed) {
                d.log.add("caught");
              } finally {
                d.count++;
              }
            });
  }

  @Test
  void aListThatEarlierIterationsRewire() {
    assertRunsAhead(
        d -> {
          // A ring, which iteration 3 cuts before any iteration walks it.
          for (int k = 0; k < BINS; k++) {
            d.nodes[k].next = d.nodes[(k + 1) % BINS];
          }
          return i -> {
            if (i == 3) {
              d.nodes[BINS - 1].next = null;
            } else if (isRare(i)) {
              Node second = d.nodes[0].next;
              d.nodes[0].next = second.next;
              second.next = second.next.next;
              d.nodes[0].next.next = second;
            }
            for (Node node = d.nodes[0]; i >= AHEAD && node != null; node = node.next) {
              d.y[i] = d.y[i] / 2 + node.id;
            }
          };
        });
  }

  @Test
  void twoReadsOfOneCellAgree() {
    assertSameResultSquashed(
        d ->
            i -> {
              long first = d.count;
              d.y[i] = (double) branch(6);
              d.y[i] += (double) (d.count - first);
              if (i % 20 == 0) {
                d.count = 1 - d.count;
              }
            });
  }
}
