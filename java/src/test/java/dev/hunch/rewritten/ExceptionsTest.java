package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.BINS;
import static dev.hunch.rewritten.Data.isRare;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** A loop throws what the {@code for} loop does, with all writes before that and none after. */
class ExceptionsTest extends RewrittenFixture {
  private static void writeEverywhere(Data d, int i) {
    d.total += d.x[i];
    d.sums[d.bin[i]] += d.x[i];
    d.y[i] = d.y[i] / 2 + 1;
    d.nodes[d.place[i]].hits++;
    d.segment.setAtIndex(JAVA_LONG, d.place[i], i);
    d.log.add(i);
    Statics.count++;
  }

  @Test
  void aCheckedExceptionBetweenWritesOfEveryKind() {
    assertThrowsAtEachFault(
        IOException.class,
        d ->
            i -> {
              writeEverywhere(d, i);
              if (i == d.fault) {
                throw new IOException("at " + i + " with " + d.total);
              }
              writeEverywhere(d, i);
            });
  }

  @Test
  void anExceptionThatWasMadeBeforeTheLoop() {
    IllegalStateException prepared = new IllegalStateException();
    assertThrowsAtEachFault(
        IllegalStateException.class,
        d ->
            i -> {
              writeEverywhere(d, i);
              if (i == d.fault) {
                throw prepared;
              }
            });
  }

  @Test
  void theFirstOfTwoIterationsThatThrow() {
    Outcome outcome =
        compare(
            d ->
                i -> {
                  writeEverywhere(d, i);
                  if (i == 40 || i == 50 || i == 900) {
                    throw new IllegalStateException("at " + i);
                  }
                });

    assertThat(outcome.thrown()).hasMessage("at 40");
  }

  @Test
  void beforeAnIterationThatWouldNeverEnd() {
    Outcome outcome =
        compare(
            d ->
                i -> {
                  d.count += 5000 / (i - 3);
                  for (int left = i == AHEAD ? 1 : 0; left != 0; ) {
                    left += 2;
                  }
                });

    assertThat(outcome.thrown()).isInstanceOf(ArithmeticException.class);
  }

  @Test
  void aStoreWithABadIndex() {
    assertThrowsAtEachFault(
        ArrayIndexOutOfBoundsException.class, d -> i -> d.sums[i == d.fault ? -1 : d.bin[i]] = i);
  }

  @Test
  void aStoreOfTheWrongClass() {
    assertThrowsAtEachFault(
        ArrayStoreException.class,
        d -> {
          Object[] names = Arrays.copyOf(d.objects, BINS, String[].class);
          return i -> names[d.bin[i]] = i == d.fault ? d.nodes[i] : "n" + i;
        });
  }

  @Test
  void aStoreToANullRow() {
    assertThrowsAtEachFault(
        NullPointerException.class,
        d ->
            i -> {
              double[] row = i == d.fault ? null : d.rows[d.bin[i]];
              row[0] = i;
            });
  }

  @Test
  void aStorePastTheEndOfASliceButWithinItsSegment() {
    assertThrowsAtEachFault(
        IndexOutOfBoundsException.class,
        d -> {
          MemorySegment slice = d.segment.asSlice(0, 8 * BINS);
          return i -> slice.setAtIndex(JAVA_LONG, i == d.fault ? BINS : d.bin[i], i);
        });
  }

  @Test
  void aMisalignedStore() {
    assertThrowsAtEachFault(
        IllegalArgumentException.class,
        d -> i -> d.segment.set(JAVA_LONG, 8L * d.bin[i] + (i == d.fault ? 4 : 0), i));
  }

  @Test
  void aStoreToAReadOnlyViewOfASegmentThatTheLoopWrites() {
    assertThrowsAtEachFault(
        IllegalArgumentException.class,
        d -> {
          MemorySegment view = d.segment.asReadOnly();
          return i -> (i == d.fault ? view : d.segment).setAtIndex(JAVA_LONG, d.bin[i], i);
        });
  }

  @Test
  void exceptionsThatTheBodyCatches() {
    assertRunsAhead(
        d ->
            i -> {
              try {
                d.total += d.x[i];
                d.sums[isRare(i) ? BINS : d.bin[i]] += d.x[i];
                d.count++;
              } catch (ArrayIndexOutOfBoundsException e) {
                d.log.add(e.getMessage());
              }
            });
  }

  @Test
  void aFinallyBlockThatWritesOnTheWayOut() {
    assertThrowsAtEachFault(
        ArithmeticException.class,
        d ->
            i -> {
              try {
                d.count += 5000 / (i - d.fault);
              } finally {
                writeEverywhere(d, i);
              }
            });
  }

  @Test
  void aHandlerDoesNotCatchABarrier() {
    assertRunsAhead(
        d ->
            i -> {
              try {
                writeEverywhere(d, i);
                if (isRare(i)) {
                  d.objects[i] = Thread.currentThread().getName();
                }
              } catch (Throwable swallowed) {
                d.count++;
              }
            });
  }

  @Test
  void theLoopRunsAheadAgainAfterItThrew() {
    Shape shape = d -> i -> d.count += 5000 / (i - d.fault);
    change(d -> d.fault = AHEAD);
    assertThat(compare(shape).thrown()).isInstanceOf(ArithmeticException.class);
    change(d -> d.fault = -1);

    assertRunsAhead(shape);
  }
}
