package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.BINS;
import static dev.hunch.rewritten.Data.isRare;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import org.junit.jupiter.api.Test;

/** Updates that look like sums, but whose value is used, or may change before it is stored. */
@SuppressWarnings("AssignmentExpression") // They are among the shapes.
class OtherUpdatesTest extends RewrittenFixture {
  private static double alsoAdds(Data d, int i) {
    d.sums[d.bin[i]] += 1;
    return d.x[i];
  }

  private static double rarelyResets(Data d, int i) {
    if (isRare(i)) {
      d.total = 0;
    }
    return d.x[i];
  }

  private static double rarelyReplaces(Data d, int i) {
    if (isRare(i)) {
      d.objects[i] = d.sums;
      d.sums = new double[BINS];
    }
    return d.x[i];
  }

  private static double counted(Data d, int i) {
    d.count++;
    return d.x[i];
  }

  @Test
  void aTermThatAddsToTheSameCell() {
    assertSameResultSquashed(d -> i -> d.sums[d.bin[i]] += alsoAdds(d, i));
  }

  @Test
  void aTermThatStoresToTheSameField() {
    assertSameResultSquashed(d -> i -> d.total += rarelyResets(d, i));
  }

  @Test
  void aTermThatWritesTheCellThroughAnAlias() {
    assertSameResultSquashed(
        d -> {
          d.y = d.sums;
          return i -> d.sums[d.bin[i]] += d.y[d.bin[i]] = d.x[i];
        });
  }

  @Test
  void aTermThatReplacesTheArray() {
    assertSameResultSquashed(d -> i -> d.sums[d.bin[i]] += rarelyReplaces(d, i));
  }

  @Test
  void aBadIndexThrowsBeforeTheTermIsComputed() {
    assertThrowsAtEachFault(
        ArrayIndexOutOfBoundsException.class,
        d -> i -> d.sums[i == d.fault ? BINS : d.bin[i]] += counted(d, i));
  }

  @Test
  void aNullObjectThrowsBeforeTheTermIsComputed() {
    assertThrowsAtEachFault(
        NullPointerException.class,
        d ->
            i -> {
              Node node = i == d.fault ? null : d.nodes[d.bin[i]];
              node.value += counted(d, i);
            });
  }

  @Test
  void aTermThatThrowsLeavesTheCell() {
    assertThrowsAtEachFault(ArithmeticException.class, d -> i -> d.count += 5000 / (i - d.fault));
  }

  @Test
  void aSumWhoseValueIsKept() {
    assertSameResultSquashed(d -> i -> d.y[i] = d.total += d.x[i]);
  }

  @Test
  void aCounterThatHandsOutPlaces() {
    assertSameResultSquashed(
        d -> {
          int[] next = new int[BINS];
          return i -> d.y[d.bin[i] * 100 + next[d.bin[i]]++ % 100] = i;
        });
  }

  @Test
  void aLoadThatIsUsedAgainThroughALocal() {
    assertSameResultSquashed(
        d ->
            i -> {
              double before = d.total;
              d.total = before + d.x[i];
              d.y[i] = before;
            });
  }

  @Test
  void anIndexThatChangesBetweenTheLoadAndTheStore() {
    assertSameResultSquashed(
        d ->
            i -> {
              int k = d.bin[i] / 2;
              d.sums[k++] = d.sums[k] + d.x[i];
              d.y[k] = d.y[k = k + 1] + d.x[i];
              d.count += k;
            });
  }

  @Test
  void aLoadFromOneObjectAndAStoreToAnother() {
    assertRunsAheadSquashed(d -> i -> d.nodes[d.place[i]].value = d.nodes[d.source[i]].value + 1);
  }

  @Test
  void aSegmentLoadWithAnotherLayoutThanTheStore() {
    assertSameResultSquashed(
        d ->
            i -> {
              long at = 8L * d.bin[i];
              d.segment.set(JAVA_LONG, at, d.segment.get(JAVA_INT, at) + 1L);
            });
  }

  @Test
  void aCellThatIsSubtractedOrDoubled() {
    assertSameResultSquashed(
        d ->
            i -> {
              d.total = d.x[i] - d.total;
              d.count += d.count + i;
            });
  }

  @Test
  void aCellThatIsNarrowedBeforeTheSum() {
    assertRunsAhead(
        d ->
            i -> {
              d.total = (float) d.total + d.x[i];
              d.count = (byte) d.count + (long) i;
            });
  }

  @Test
  void aSumThatIsNarrowedAndWidenedAgain() {
    assertRunsAhead(
        d ->
            i -> {
              d.total = (float) (d.total + d.x[i]);
              d.count = (short) (d.count + i);
            });
  }

  @Test
  void twoTermsThatAreAddedInTurn() {
    assertSameResultSquashed(d -> i -> d.total = d.total + d.x[i] + d.y[i]);
  }

  @Test
  void divisionsShiftsAndRemaindersOfIntegers() {
    assertSameResultSquashed(
        _ -> {
          int[] n = {Integer.MIN_VALUE + 1, -7, 1, Integer.MAX_VALUE};
          return i -> {
            n[0] /= i % 50 == 0 ? 2 : 1;
            n[1] >>>= i % 90 == 0 ? 1 : 0;
            n[2] <<= i % 70 == 0 ? 1 : 0;
            n[3] %= 2_000_000 - i;
          };
        });
  }

  @Test
  void productsAndBitwiseUpdates() {
    assertRunsAhead(
        d -> {
          Primitives p = new Primitives(BINS);
          p.anInt = -1;
          return i -> {
            p.aDouble *= 1 + d.x[i] / 1e4;
            p.aLong *= 2L * i + 1;
            p.anInt &= ~(1 << (i / 50));
            p.longs[d.bin[i]] |= 1L << (i / 20);
            p.ints[d.bin[i]] ^= i * 99_999;
            p.booleans[d.bin[i]] ^= d.x[i] > 0;
          };
        });
  }

  @Test
  void aSumThatIsRarelyRead() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              d.total += d.x[i];
              d.sums[d.bin[i]] += d.x[i];
              if (isRare(i)) {
                d.y[i] = d.total + d.sums[d.bin[i]];
              }
            });
  }

  @Test
  void aCellThatIsSummedReadAndSummedAgain() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              int k = d.source[i];
              d.y[k] += 1e16;
              d.y[k] += d.x[i];
              d.rows[i][0] = d.y[k];
              d.y[k] -= 1e16;
            });
  }

  @Test
  void theBestValueAndItsIndex() {
    assertRunsAheadSquashed(
        d -> {
          d.total = 1e4;
          return i -> {
            double value = isRare(i) ? 1e4 + i : d.x[i];
            if (value > d.total) {
              d.total = value;
              d.count = i;
            }
          };
        });
  }
}
