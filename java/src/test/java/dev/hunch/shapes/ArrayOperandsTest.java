package dev.hunch.shapes;

import static dev.hunch.shapes.Recurrence.LENGTH;
import static dev.hunch.shapes.Recurrence.assertSpecialised;
import static dev.hunch.shapes.Recurrence.mix;
import static dev.hunch.shapes.Recurrence.source;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

import dev.hunch.Hunch;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.Tx;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways in which an accessor of a copy gets its array and its index. */
class ArrayOperandsTest {
  private record Holder(LongArray array, Holder next) {}

  private static final class Switch {
    LongArray current;
  }

  @Test
  void anArrayBehindFieldsAndAccessors() throws Exception {
    assertSpecialised(
        a -> {
          Holder outer = new Holder(null, new Holder(a, null));
          return (tx, i) ->
              outer.next().array().set(tx, i, mix(outer.next.array.get(tx, source(i)), i));
        });
  }

  @Test
  void nullsOnTheWayToAnAccessThatIsNeverMade() throws Exception {
    assertSpecialised(
        a -> {
          Holder empty = new Holder(null, null);
          return (tx, i) -> {
            if (i < 0) {
              empty.array().set(tx, 0, empty.next().array().get(tx, 0));
            }
            Recurrence.step(a, tx, i);
          };
        });
  }

  @Test
  void aParameterThatIsAssignedAnotherArray() throws Exception {
    LongArray decoy = LongArray.wrap(new long[LENGTH]);
    assertSpecialised(a -> (tx, i) -> stepOnTheSecond(tx, decoy, a, i));
    assertThat(decoy.toArray()).containsOnly(1);
  }

  private static void stepOnTheSecond(Tx tx, LongArray array, LongArray second, int i) {
    for (int round = 0; round < 2; round++) {
      array.set(tx, i, round == 0 ? 1 : mix(array.get(tx, source(i)), i));
      array = second;
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aFieldThatIsAssignedAnotherArrayWithinAnIteration(int threads) {
    LongArray before = LongArray.wrap(new long[LENGTH]);
    LongArray after = LongArray.wrap(new long[LENGTH]);
    Switch arrays = new Switch();
    arrays.current = before;
    try (Hunch hunch = Recurrence.hunch(threads, "auto")) {
      Report report =
          hunch.forRange(
              0,
              LENGTH,
              (tx, i) -> {
                if (i == 100) {
                  tx.irrevocable();
                  arrays.current = after;
                }
                arrays.current.set(tx, i, 1);
              });

      assertThat(report.reason()).doesNotContain("not specialised");
      assertThat(report.speculativeIterations() > 0).isEqualTo(threads > 1);
    }
    assertThat(LongStream.of(before.toArray()).sum()).isEqualTo(100);
    assertThat(LongStream.of(after.toArray()).sum()).isEqualTo(LENGTH - 100);
  }

  /** Each base plus the counter has low bits that are a good index. */
  @ParameterizedTest
  @ValueSource(longs = {1L << 32, -(1L << 32), 1L << 62, Long.MIN_VALUE})
  void aLongIndexIsNotCutDownToAnInt(long base) {
    LongArray a = LongArray.wrap(new long[LENGTH]);
    try (Hunch hunch = Recurrence.hunch(1, "auto")) {
      assertThatIndexOutOfBoundsException()
          .isThrownBy(() -> hunch.forRange(0, 1, (tx, i) -> a.set(tx, base + i, 1)))
          .withMessageContaining("Index " + base);
      assertThatIndexOutOfBoundsException()
          .isThrownBy(() -> hunch.forRange(0, 1, (tx, i) -> a.set(tx, i, a.get(tx, base))))
          .withMessageContaining("Index " + base);
    }
    assertThat(a.toArray()).containsOnly(0);
  }

  @Test
  void aSumIsRightWhateverItsTermsAre() {
    LongArray a = LongArray.wrap(new long[2]);
    try (Hunch hunch = Recurrence.hunch(1, "auto")) {
      add(hunch, a, -5, 5);
      add(hunch, a, 1L << 31, Integer.MIN_VALUE);
      add(hunch, a, Integer.MAX_VALUE, 1 - Integer.MAX_VALUE);
      assertThatIndexOutOfBoundsException()
          .isThrownBy(() -> add(hunch, a, Integer.MIN_VALUE, Integer.MIN_VALUE));
      assertThatIndexOutOfBoundsException()
          .isThrownBy(() -> add(hunch, a, Integer.MAX_VALUE, 1))
          .withMessageContaining("Index 2147483648");
    }
    assertThat(a.toArray()).containsExactly(2, 1);
  }

  private static void add(Hunch hunch, LongArray a, long base, int term) {
    hunch.forRange(0, 1, (tx, _) -> a.add(tx, base + term, 1));
  }

  static List<MemorySegment> memories() {
    int bytes = (LENGTH + 3) * Long.BYTES;
    return List.of(
        Arena.ofAuto().allocate(bytes).asSlice(3),
        MemorySegment.ofArray(new long[LENGTH + 3]).asSlice(2 * Long.BYTES),
        MemorySegment.ofArray(new long[LENGTH + 3]).asSlice(Integer.BYTES),
        MemorySegment.ofArray(new double[LENGTH + 3]),
        MemorySegment.ofArray(new byte[bytes]).asSlice(1));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("memories")
  void slicesAndJavaArraysOfOtherTypes(MemorySegment memory) {
    LongArray a = LongArray.wrap(memory.asSlice(0, LENGTH * Long.BYTES));
    long[] expected = new long[LENGTH + 1];
    for (int i = 0; i < LENGTH; i++) {
      expected[i] = mix(expected[source(i)], i);
    }
    try (Hunch hunch = Recurrence.hunch(2, "auto")) {
      Report report = hunch.forRange(0, LENGTH, (tx, i) -> Recurrence.step(a, tx, i));

      assertThat(report.speculativeIterations()).isPositive();
    }
    assertThat(memory.asSlice(0, expected.length * 8L).toArray(JAVA_LONG_UNALIGNED))
        .isEqualTo(expected);
  }

  /** Between its two writes, the second block polls until the first of them is in memory. */
  @Test
  @Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aForkThatIsPromotedLetsGoOfItsBuffers() throws InterruptedException {
    long[] cells = new long[2];
    LongArray a = LongArray.wrap(cells);
    CountDownLatch hasWritten = new CountDownLatch(1);
    try (Hunch hunch = Recurrence.hunch(2, "auto")) {
      Report report =
          hunch.speculate(
              tx ->
                  tx.inOrder(
                      _ -> hasWritten.await(),
                      second -> {
                        a.set(second, 0, 7);
                        hasWritten.countDown();
                        while (cells[0] != 7) {
                          VarHandle.acquireFence();
                        }
                        a.set(second, 1, 8);
                      }));

      assertThat(report.speculativeIterations()).isPositive();
    }
    assertThat(cells).containsExactly(7, 8);
  }
}
