package dev.hunch.internal.atomic;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_SHORT_UNALIGNED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.ByteArray;
import dev.hunch.IntArray;
import dev.hunch.LongArray;
import dev.hunch.Tx;
import dev.hunch.TxSegment;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Cells of every width and alignment, through aliases, against the same accesses of plain memory.
 */
class MixedAccessesTest extends AtomicFixture {
  private static final int BYTES = 32;
  private static final int BLOCKS = 100;
  private static final ValueLayout.OfInt BIG_INT =
      JAVA_INT_UNALIGNED.withOrder(ByteOrder.BIG_ENDIAN);

  /** Where the array of ints starts, so that every other element straddles two words. */
  private static final int SKEW = 3;

  /** The views of one piece of memory. */
  private record Aliases(
      TxSegment whole, TxSegment readable, LongArray longs, IntArray ints, ByteArray bytes) {
    static Aliases of(MemorySegment memory, boolean readOnly) {
      return new Aliases(
          TxSegment.wrap(memory),
          TxSegment.wrap(readOnly ? memory.asReadOnly() : memory),
          LongArray.wrap(memory),
          IntArray.wrap(memory.asSlice(SKEW, BYTES - Integer.BYTES)),
          ByteArray.wrap(memory));
    }
  }

  @Test
  void offHeap() {
    check(arena.allocate(BYTES, Long.BYTES), true);
    assertThat(stats().serialRuns()).isZero();
  }

  @Test
  void onHeap() {
    check(MemorySegment.ofArray(new byte[BYTES]), false);
    assertThat(stats().serialRuns()).isZero();
  }

  @Test
  void onHeapWithAReadOnlyViewWhichRunsSerially() {
    check(MemorySegment.ofArray(new long[BYTES / Long.BYTES]), true);
    assertThat(stats().serialRuns()).isPositive();
  }

  @Test
  void aBlockMayWriteThousandsOfCellsInHundredsOfJavaArrays() {
    List<LongArray> arrays = Stream.generate(() -> LongArray.wrap(new long[4])).limit(600).toList();
    for (int round = 0; round < 2; round++) {
      hunch.atomically(
          tx -> {
            for (int i = 0; i < 4 * arrays.size(); i++) {
              LongArray array = arrays.get(i / 4);
              array.set(tx, i % 4, array.get(tx, i % 4) + i);
            }
          });
    }

    assertThat(arrays.stream().flatMapToLong(array -> Arrays.stream(array.toArray())).toArray())
        .isEqualTo(LongStream.range(0, 4L * arrays.size()).map(i -> 2 * i).toArray());
  }

  private void check(MemorySegment memory, boolean readOnly) {
    Aliases aliases = Aliases.of(memory, readOnly);
    byte[] expected = new byte[BYTES];
    for (long seed = 0; seed < BLOCKS; seed++) {
      long plan = seed;
      byte[] before = expected;
      expected =
          hunch.atomicallyGet(tx -> perform(tx, aliases, before, new SplittableRandom(plan), 0));
      assertThat(memory.toArray(JAVA_BYTE)).as("seed %d", seed).isEqualTo(expected);
    }
  }

  /** Returns what plain memory holds afterwards. */
  private byte[] perform(Tx tx, Aliases aliases, byte[] before, SplittableRandom plan, int depth) {
    byte[] model = before.clone();
    for (int left = plan.nextInt(16 >> depth); left > 0; left--) {
      byte[] now = model;
      switch (depth < 2 ? plan.nextInt(12) : -1) {
        case 0 -> model = hunch.atomicallyGet(own -> perform(own, aliases, now, plan, depth + 1));
        case 1 -> runAndUndo(own -> perform(own, aliases, now, plan, depth + 1));
        default -> access(tx, aliases, MemorySegment.ofArray(model), plan);
      }
    }
    return model;
  }

  private static void access(Tx tx, Aliases to, MemorySegment model, SplittableRandom plan) {
    long value = plan.nextLong();
    long at = plan.nextInt(BYTES - Long.BYTES + 1);
    long word = at & -Long.BYTES;
    long element = at / Integer.BYTES;
    long skewed = SKEW + element * Integer.BYTES;
    switch (plan.nextInt(13)) {
      case 0 -> {
        to.bytes().set(tx, at, (byte) value);
        model.set(JAVA_BYTE, at, (byte) value);
      }
      case 1 -> {
        to.whole().set(tx, JAVA_SHORT_UNALIGNED, at, (short) value);
        model.set(JAVA_SHORT_UNALIGNED, at, (short) value);
      }
      case 2 -> {
        to.whole().set(tx, BIG_INT, at, (int) value);
        model.set(BIG_INT, at, (int) value);
      }
      case 3 -> {
        to.whole().set(tx, JAVA_LONG_UNALIGNED, at, value);
        model.set(JAVA_LONG_UNALIGNED, at, value);
      }
      case 4 -> {
        to.longs().add(tx, word / Long.BYTES, value);
        model.set(JAVA_LONG_UNALIGNED, word, model.get(JAVA_LONG_UNALIGNED, word) + value);
      }
      case 5 -> {
        to.ints().max(tx, element, (int) value);
        model.set(
            JAVA_INT_UNALIGNED,
            skewed,
            Math.max(model.get(JAVA_INT_UNALIGNED, skewed), (int) value));
      }
      case 6 -> same(to.bytes().get(tx, at), model.get(JAVA_BYTE, at));
      case 7 ->
          same(
              to.readable().get(tx, JAVA_SHORT_UNALIGNED, at), model.get(JAVA_SHORT_UNALIGNED, at));
      case 8 -> same(to.whole().get(tx, BIG_INT, at), model.get(BIG_INT, at));
      case 9 ->
          same(to.whole().get(tx, JAVA_LONG_UNALIGNED, at), model.get(JAVA_LONG_UNALIGNED, at));
      case 10 -> same(to.longs().get(tx, word / Long.BYTES), model.get(JAVA_LONG_UNALIGNED, word));
      case 11 -> same(to.ints().get(tx, element), model.get(JAVA_INT_UNALIGNED, skewed));
      default -> same(to.ints().get(element), model.get(JAVA_INT_UNALIGNED, skewed));
    }
  }

  private static void same(long read, long expected) {
    assertThat(read).isEqualTo(expected);
  }
}
