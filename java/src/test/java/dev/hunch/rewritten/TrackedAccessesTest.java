package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.BINS;
import static dev.hunch.rewritten.Data.N;
import static dev.hunch.rewritten.Data.isRare;
import static java.lang.foreign.MemoryLayout.PathElement.groupElement;
import static java.lang.foreign.ValueLayout.JAVA_BOOLEAN;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_CHAR;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.DoubleArray;
import dev.hunch.Report;
import java.lang.foreign.Arena;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.StructLayout;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Loads and stores of every kind run ahead, and an iteration sees its own stores. */
class TrackedAccessesTest extends RewrittenFixture {
  private static final StructLayout POINT =
      MemoryLayout.structLayout(
          JAVA_INT.withName("id"), JAVA_FLOAT.withName("mass"), JAVA_DOUBLE.withName("x"));
  private static final VarHandle X = POINT.varHandle(groupElement("x"));
  private static final VarHandle IDS = POINT.arrayElementVarHandle(groupElement("id"));

  @Test
  void arraysOfEveryType() {
    assertRunsAheadSquashed(
        d -> {
          Primitives p = new Primitives(N);
          return i -> {
            int from = d.source[i];
            int to = d.place[i];
            p.booleans[to] = !p.booleans[from];
            p.bytes[to] = (byte) (p.bytes[from] * 3 + i);
            p.shorts[to] = (short) (p.shorts[from] + p.bytes[to] * 999);
            p.chars[to] = (char) (p.chars[from] + p.shorts[to]);
            p.ints[to] = p.ints[from] + p.chars[to] * 99_999;
            p.longs[to] = p.longs[from] + p.ints[to] * 99_999L;
            p.floats[to] = p.floats[from] + (float) p.longs[to];
            p.doubles[to] = p.doubles[from] + (p.booleans[to] ? p.floats[to] / 3.0 : 1);
          };
        });
  }

  @Test
  void fieldsOfEveryType() {
    assertRunsAheadSquashed(
        d -> {
          Primitives[] all = new Primitives[N];
          Arrays.setAll(all, _ -> new Primitives(0));
          return i -> {
            Primitives from = all[d.source[i]];
            Primitives to = all[d.place[i]];
            to.aBoolean = !from.aBoolean;
            to.aByte = (byte) (from.aByte * 3 + i);
            to.aShort = (short) (from.aShort + to.aByte * 999);
            to.aChar = (char) (from.aChar + to.aShort);
            to.anInt = from.anInt + to.aChar * 99_999;
            to.aLong = from.aLong + to.anInt * 99_999L;
            to.aFloat = from.aFloat + (float) to.aLong;
            to.aDouble = from.aDouble + (to.aBoolean ? to.aFloat / 3.0 : 1);
          };
        });
  }

  @Test
  void anArrayOfThreeDimensions() {
    assertRunsAheadSquashed(
        d -> {
          long[][][] cube = new long[10][10][10];
          return i -> {
            int from = d.source[i];
            int to = d.place[i];
            cube[to / 100][to / 10 % 10][to % 10] = cube[from / 100][from / 10 % 10][from % 10] + i;
          };
        });
  }

  @Test
  void referencesInArraysAndFields() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              Node node = d.nodes[d.place[i]];
              node.next = d.objects[d.source[i]] instanceof Node earlier ? earlier : d.nodes[i];
              d.objects[d.place[i]] = node.next;
            });
  }

  @Test
  void theLastStoreToACellWins() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              d.sums[d.bin[i]] = d.x[i];
              d.objects[d.bin[i]] = i % 3 == 0 ? null : d.nodes[i];
              d.nodes[d.bin[i]].hits = i;
              d.segment.setAtIndex(JAVA_LONG, d.bin[i], i);
            });
  }

  @Test
  void staticsThatAreOnlyWritten() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              Statics.count = i;
              Statics.latest = d.nodes[i];
              Statics.cells[d.bin[i]] = d.x[i];
            });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void segmentsWithEveryLayout(boolean onHeap) {
    assertRunsAheadSquashed(
        d -> {
          MemorySegment s =
              onHeap
                  ? MemorySegment.ofArray(new long[4 * N])
                  : Arena.ofAuto().allocate(JAVA_LONG, 4 * N);
          return i -> {
            long from = 32L * d.source[i];
            long to = 32L * d.place[i];
            s.set(JAVA_BYTE, to + 1, (byte) (s.get(JAVA_BYTE, from + 1) + i));
            s.set(JAVA_SHORT, to + 2, (short) (s.get(JAVA_SHORT, from + 2) - i));
            s.set(JAVA_CHAR, to + 4, (char) (s.get(JAVA_CHAR, from + 4) - i));
            s.set(JAVA_INT, to + 8, s.get(JAVA_INT, from + 8) * 3 + i);
            s.set(JAVA_FLOAT, to + 12, s.get(JAVA_FLOAT, from + 12) / 3 + i);
            s.set(JAVA_LONG, to + 16, s.get(JAVA_LONG, from + 16) * 3 + i);
            s.set(JAVA_DOUBLE, to + 24, s.get(JAVA_DOUBLE, from + 24) / 3 + i);
          };
        });
  }

  @Test
  void aNarrowLoadOfAWideSum() {
    Report report =
        assertSameResult(
            d ->
                i -> {
                  d.segment.set(JAVA_LONG, 0, d.segment.get(JAVA_LONG, 0) + 0x7fff_ffffL * i);
                  d.y[i] = d.segment.get(JAVA_INT, 4);
                });

    assertThat(report.explain()).contains("reads a sum in another width");
  }

  @Test
  void aWideLoadOfNarrowStoresAndTheReverse() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              long at = 8L * d.place[i];
              d.segment.set(JAVA_BYTE, at + 1, (byte) i);
              d.segment.set(JAVA_SHORT, at + 4, (short) -i);
              d.segment.set(JAVA_LONG, at, d.segment.get(JAVA_LONG, at) * 31 + i);
              d.count += d.segment.get(JAVA_INT, 8L * d.source[i] + 4);
            });
  }

  @Test
  void unalignedCellsThatStraddleWords() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              int value = d.segment.get(JAVA_INT_UNALIGNED, 5L * d.source[i] + 1);
              d.segment.set(JAVA_INT_UNALIGNED, 5L * d.place[i] + 1, value * 31 + i);
            });
  }

  @Test
  void aLayoutOfTheOtherByteOrder() {
    assertSameResult(
        d -> {
          var swapped = JAVA_LONG.withOrder(ByteOrder.BIG_ENDIAN);
          return i -> {
            d.segment.setAtIndex(swapped, d.bin[i], d.segment.getAtIndex(swapped, d.bin[i]) + i);
            d.count += d.segment.getAtIndex(JAVA_LONG, d.source[i]);
          };
        });
  }

  @Test
  void slicesMadeInTheBody() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              double value = d.segment.asSlice(8L * d.source[i]).get(JAVA_DOUBLE, 0);
              d.segment.asSlice(8L * d.place[i], 8).set(JAVA_DOUBLE, 0, value / 3 + i);
            });
  }

  @Test
  void constantHandlesOfALayout() {
    assertRunsAheadSquashed(
        d -> {
          MemorySegment points = Arena.ofAuto().allocate(POINT, N);
          return i -> {
            double x = (double) X.get(points, 16L * d.source[i]);
            X.set(points, 16L * d.place[i], x + d.x[i]);
            IDS.set(points, 0L, (long) d.bin[i], i);
          };
        });
  }

  @Test
  void aHandleAndALayoutThatNameOneCell() {
    assertRunsAheadSquashed(
        d -> {
          MemorySegment points = Arena.ofAuto().allocate(POINT, N);
          return i -> {
            X.set(points, 16L * d.place[i], d.x[i]);
            d.total += points.get(JAVA_DOUBLE, 16L * d.source[i] + 8);
          };
        });
  }

  @Test
  void aHandleInAnAtomicModeOnARareBranch() {
    assertRunsAhead(
        d -> {
          MemorySegment points = Arena.ofAuto().allocate(POINT, BINS);
          return i -> {
            IDS.set(points, 0L, (long) d.bin[i], i);
            if (isRare(i)) {
              d.count += (int) IDS.getAndAdd(points, 0L, 0L, 5);
            }
          };
        });
  }

  /** Any byte but zero is true, so a boolean does not tell the bits of its cell. */
  @Test
  void booleansInASegment() {
    assertSameResult(
        d ->
            i -> {
              d.segment.set(JAVA_BYTE, d.place[i], (byte) (2 * i));
              d.segment.set(JAVA_BOOLEAN, i, !d.segment.get(JAVA_BOOLEAN, d.source[i]));
            });
  }

  @Test
  void aHunchArrayBesidePlainMemory() {
    assertSameResult(
        d -> {
          DoubleArray y = DoubleArray.wrap(d.y);
          return i -> {
            y.set(d.place[i], y.get(d.source[i]) / 3);
            d.total += d.y[d.place[i]];
          };
        });
  }

  @Test
  void theBitsOfANaNThatIsOnlyMoved() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              d.y[d.place[i]] = Double.longBitsToDouble(0x7ff8_0000_0000_0000L + i);
              d.count += Double.doubleToRawLongBits(d.y[d.source[i]]);
              d.segment.setAtIndex(JAVA_DOUBLE, i, d.y[d.place[i]]);
            });
  }

  @Test
  void narrowStoresLeaveTheirNeighboursAlone() {
    assertRunsAheadUnsquashed(
        d -> {
          Primitives p = new Primitives(N);
          return i -> {
            p.bytes[d.place[i]] = (byte) i;
            p.booleans[d.place[i]] = true;
            p.chars[d.place[i]] = (char) i;
            d.segment.set(JAVA_BYTE, d.place[i], (byte) i);
            d.count++;
          };
        });
  }
}
