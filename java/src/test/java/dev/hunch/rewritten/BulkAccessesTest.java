package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.BINS;
import static dev.hunch.rewritten.Data.N;
import static dev.hunch.rewritten.Data.WIDTH;
import static dev.hunch.rewritten.Data.isRare;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** The JDK's bulk methods see what the iteration has written, and their own writes are tracked. */
class BulkAccessesTest extends RewrittenFixture {
  @Test
  void copiesBetweenRows() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              double[] row = d.rows[d.place[i]];
              row[1] = d.x[i];
              System.arraycopy(d.rows[d.source[i]], 0, row, 2, 2);
              d.total += row[3];
            });
  }

  @Test
  void copiesThatOverlapInEitherDirection() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              double[] row = d.rows[d.source[i]];
              row[0] = d.x[i];
              System.arraycopy(row, i & 1, row, 1 - (i & 1), WIDTH - 1);
            });
  }

  @Test
  void copiesOfReferences() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              System.arraycopy(d.nodes, i, d.objects, d.place[i], 1);
              d.total += ((Node) d.objects[d.source[i]]).value;
            });
  }

  @Test
  void clonesAndCopiesOfWrittenRows() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              d.rows[d.place[i]][1] += d.x[i];
              double[] row = d.rows[d.source[i]];
              d.total +=
                  row.clone()[1] + Arrays.copyOf(row, 9)[1] + Arrays.copyOfRange(row, 1, 3)[0];
            });
  }

  @Test
  void aCloneOfAnArrayOfRowsSharesTheRows() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              double[][] pair = {d.rows[d.source[i]], d.rows[d.place[i]]};
              double[][] copy = pair.clone();
              copy[1][0] = copy[0][0] / 3 + i;
            });
  }

  @Test
  void fillsOfRowsAndRanges() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              Arrays.fill(d.rows[d.place[i]], d.x[i]);
              Arrays.fill(d.sums, d.bin[i] / 2, d.bin[i], i);
              d.total += d.rows[d.source[i]][2];
            });
  }

  @Test
  void sortsOfWrittenRows() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              double[] row = d.rows[d.source[i]];
              row[0] = i % 5 == 0 ? Double.NaN : -0.0;
              row[3] = 0.0;
              Arrays.sort(row, 0, 2);
              Arrays.sort(row);
              d.total += row[0];
            });
  }

  @Test
  void hashesOfWrittenRows() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              d.rows[d.place[i]][2] = d.x[i];
              d.count += Arrays.hashCode(d.rows[d.source[i]]);
            });
  }

  @Test
  void aRareSnapshotOfSums() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              d.sums[d.bin[i]] += d.x[i];
              if (isRare(i)) {
                d.objects[i] = d.sums.clone();
                Arrays.fill(d.sums, 0);
              }
            });
  }

  @Test
  void copiesWithinASegment() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              long to = 8L * d.place[i];
              d.segment.set(JAVA_SHORT, to, (short) i);
              MemorySegment.copy(d.segment, 8L * d.source[i], d.segment, to + 1, 6);
              d.count += d.segment.get(JAVA_LONG, to);
            });
  }

  @Test
  void copiesBetweenASegmentAndArrays() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              d.y[d.place[i]] = d.x[i];
              MemorySegment.copy(d.y, d.source[i], d.segment, JAVA_DOUBLE, 8L * d.place[i], 1);
              MemorySegment.copy(d.segment, JAVA_DOUBLE, 8L * d.source[i], d.rows[i], 1, 1);
              d.total += d.rows[i][1];
            });
  }

  @Test
  void fillsOfASegment() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              d.segment.asSlice(8L * d.place[i] + 1, 5).fill((byte) i);
              d.count += d.segment.getAtIndex(JAVA_LONG, d.source[i]);
            });
  }

  @Test
  void aCopyPastTheEndWritesNothing() {
    assertThrowsAtEachFault(
        ArrayIndexOutOfBoundsException.class,
        d ->
            i -> {
              d.count++;
              System.arraycopy(d.rows[i], 0, d.sums, i == d.fault ? BINS - 1 : d.bin[i] / 2, WIDTH);
            });
  }

  @Test
  void aCopyOfAWrongElementWritesThoseBeforeIt() {
    assertThrowsAtEachFault(
        ArrayStoreException.class,
        d ->
            i -> {
              Object[] pair = {d.nodes[N - 1], i == d.fault ? "text" : d.nodes[N - 2]};
              System.arraycopy(pair, 0, d.nodes, d.place[i] / 2, 2);
            });
  }

  @Test
  void aFillOfARangeThatIsBackwards() {
    assertThrowsAtEachFault(
        IllegalArgumentException.class,
        d -> i -> Arrays.fill(d.sums, 2, i == d.fault ? 1 : 5, d.x[i]));
  }
}
