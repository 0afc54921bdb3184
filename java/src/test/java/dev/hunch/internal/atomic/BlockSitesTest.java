package dev.hunch.internal.atomic;

import static java.lang.foreign.ValueLayout.JAVA_BOOLEAN;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_CHAR_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_SHORT_UNALIGNED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.hunch.ByteArray;
import dev.hunch.DoubleArray;
import dev.hunch.FloatArray;
import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.LongArray;
import dev.hunch.Tx;
import dev.hunch.TxSegment;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Each accessor in a block's copy does what it does in place. */
class BlockSitesTest extends CopyFixture {
  private static final int BYTES = 1024;
  private static final int KINDS = 20;
  private static final ValueLayout.OfLong SWAPPED =
      JAVA_LONG_UNALIGNED.withOrder(ByteOrder.BIG_ENDIAN);

  /** Wrappers of every type over one segment. The floating-point ones have their own quarter. */
  private record Wrappers(
      LongArray longs,
      IntArray ints,
      ByteArray bytes,
      TxSegment struct,
      DoubleArray doubles,
      FloatArray floats) {
    static Wrappers over(MemorySegment memory) {
      MemorySegment half = memory.asSlice(0, BYTES / 2);
      return new Wrappers(
          LongArray.wrap(half),
          IntArray.wrap(half),
          ByteArray.wrap(half),
          TxSegment.wrap(half),
          DoubleArray.wrap(memory.asSlice(BYTES / 2, BYTES / 4)),
          FloatArray.wrap(memory.asSlice(3 * BYTES / 4, BYTES / 4)));
    }

    /** Runs steps, each a kind and an offset, and returns a hash of all that they read. */
    long run(Tx tx, int[] steps) {
      long hash = 1;
      for (int i = 0; i < steps.length; i += 2) {
        hash = 31 * hash + step(tx, steps[i], steps[i + 1], hash);
      }
      return hash;
    }

    private long step(Tx tx, int kind, int at, long value) {
      switch (kind) {
        case 0 -> longs.set(tx, at / 8, value);
        case 1 -> longs.add(tx, at / 8, value);
        case 2 -> ints.set(tx, at / 4, (int) value);
        case 3 -> ints.min(tx, at / 4, (int) value);
        case 4 -> bytes.set(tx, at, (byte) value);
        case 5 -> struct.set(tx, SWAPPED, at, value);
        case 6 -> struct.set(tx, JAVA_CHAR_UNALIGNED, at, (char) value);
        case 7 -> struct.set(tx, JAVA_BOOLEAN, at, value > 0);
        case 8 -> doubles.add(tx, at / 16, value * 1e-9);
        case 9 -> floats.add(tx, at / 8, value * 1e-9);
        case 10 -> floats.max(tx, at / 8, (float) value);
        default -> {
          return read(tx, kind, at);
        }
      }
      return 0;
    }

    private long read(Tx tx, int kind, int at) {
      return switch (kind) {
        case 11 -> longs.get(tx, at / 8);
        case 12 -> ints.get(tx, at / 4);
        case 13 -> bytes.get(tx, at);
        case 14 -> struct.get(tx, SWAPPED, at);
        case 15 ->
            struct.get(tx, JAVA_CHAR_UNALIGNED, at) + struct.get(tx, JAVA_SHORT_UNALIGNED, at);
        case 16 -> struct.get(tx, JAVA_BOOLEAN, at) ? 1 : 0;
        case 17 -> (long) struct.get(tx, JAVA_FLOAT_UNALIGNED, at);
        case 18 -> Double.doubleToRawLongBits(doubles.get(tx, at / 16));
        default -> Float.floatToRawIntBits(floats.get(tx, at / 8));
      };
    }
  }

  @Test
  void randomAccessesOfAliasesGiveWhatTheyGiveInPlace() {
    SplittableRandom random = new SplittableRandom(1);
    List<MemorySegment> memories =
        List.of(
            arena.allocate(BYTES, Long.BYTES),
            arena.allocate(BYTES + 3, Long.BYTES).asSlice(3),
            MemorySegment.ofArray(new long[BYTES / Long.BYTES]),
            MemorySegment.ofArray(new byte[BYTES]));
    try (Hunch inPlace = Hunch.builder().threads(1).option("hunch.specialize", "off").build()) {
      for (MemorySegment memory : memories) {
        MemorySegment reference = arena.allocate(BYTES, Long.BYTES);
        Wrappers expected = Wrappers.over(reference);
        Wrappers actual = Wrappers.over(memory);
        for (int block = 0; block < 200; block++) {
          int[] steps = new int[2 * (1 + random.nextInt(block < 190 ? 12 : 600))];
          int reach = random.nextBoolean() ? 24 : BYTES / 2 - Long.BYTES;
          for (int i = 0; i < steps.length; i += 2) {
            steps[i] = random.nextInt(KINDS);
            steps[i + 1] = random.nextInt(reach);
          }
          long[] hash = new long[1];
          inPlace.forRange(0, 1, (tx, _) -> hash[0] = expected.run(tx, steps));
          long copied =
              hunch.atomicallyGet(
                  tx -> {
                    onlyAsCopy();
                    return actual.run(tx, steps);
                  });
          assertThat(copied).isEqualTo(hash[0]);
          assertThat(memory.toArray(JAVA_BYTE)).isEqualTo(reference.toArray(JAVA_BYTE));
        }
      }
    }
    assertThat(stats().serialRuns()).isZero();
  }

  private Throwable thrownByWrite(LongArray array, long index) {
    return catchThrowable(
        () ->
            hunch.atomically(
                tx -> {
                  cells.add(tx, 0, 1);
                  array.set(tx, index, 1);
                }));
  }

  @Test
  void aBadWriteOfAnArrayThrowsAndUndoesTheBlock() {
    LongArray array = LongArray.allocate(arena, 4);
    assertThat(thrownByWrite(array, 3)).isNull();
    for (long index : new long[] {-1, 4, 1L << 61, Long.MIN_VALUE}) {
      assertThat(thrownByWrite(array, index)).isInstanceOf(IndexOutOfBoundsException.class);
    }
    assertThat(thrownByWrite(null, 0)).isInstanceOf(NullPointerException.class);
    assertThat(thrownByWrite(LongArray.wrap(array.segment().asReadOnly()), 0))
        .isInstanceOf(IllegalArgumentException.class);
    LongArray closed;
    try (Arena brief = Arena.ofShared()) {
      closed = LongArray.allocate(brief, 4);
    }
    assertThat(thrownByWrite(closed, 0)).isInstanceOf(IllegalStateException.class);
    assertThat(cells.get(0)).isOne();
    assertThat(array.toArray()).containsExactly(0, 0, 0, 1);
  }

  private Throwable thrownByRead(MemorySegment memory, long offset) {
    TxSegment struct = TxSegment.wrap(memory);
    return catchThrowable(() -> hunch.atomically(tx -> struct.get(tx, JAVA_LONG, offset)));
  }

  @Test
  void aLayoutIsCheckedAsItsSegmentChecksIt() {
    MemorySegment memory = arena.allocate(JAVA_LONG, 2).asSlice(0, 12);
    assertThat(thrownByRead(memory, 0)).isNull();
    assertThat(thrownByRead(memory, 8)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThat(thrownByRead(memory, -8)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThat(thrownByRead(memory, JAVA_INT.byteSize()))
        .isInstanceOf(IllegalArgumentException.class);
    assertThat(thrownByRead(MemorySegment.ofArray(new int[4]), 0))
        .isInstanceOf(IllegalArgumentException.class);
  }
}
