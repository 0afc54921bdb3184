package dev.hunch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.testing.AnyArray;
import dev.hunch.testing.AnyArray.Kind;
import dev.hunch.testing.LoopFixture;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What the five array types have in common. */
@ParameterizedClass
@EnumSource(Kind.class)
class ArraysTest extends LoopFixture {
  private static final byte SEVEN = 7;

  private final Kind kind;

  @TempDir Path directory;

  ArraysTest(Kind kind) {
    this.kind = kind;
  }

  @Test
  void allocatesZerosOffHeap() {
    AnyArray array = kind.make("allocate", arena, 3);

    assertHolds(array, 0, 0, 0);
    assertThat(array.call("length")).isEqualTo(3L);
    assertThat(array.call("intLength")).isEqualTo(3);
    assertThat(array.segment().isNative()).isTrue();
    assertThat(array.segment().byteSize()).isEqualTo(3L * kind.width);
    assertThat(array.array()).hasToString(kind.type.getSimpleName() + "[3]");
    assertHolds(kind.make("allocate", arena, 0));
  }

  @Test
  void zeroesTheMemoryOfAnArenaThatDoesNot() {
    Arena dirty =
        new Arena() {
          @Override
          public MemorySegment allocate(long bytes, long alignment) {
            return arena.allocate(bytes, alignment).fill(SEVEN);
          }

          @Override
          public MemorySegment.Scope scope() {
            return arena.scope();
          }

          @Override
          public void close() {}
        };

    assertHolds(kind.make("allocate", dirty, 2), 0, 0);
  }

  @Test
  void copyOfCopiesAndWrapShares() {
    Object plain = kind.plain(1, 2, 3);
    AnyArray copy = kind.make("copyOf", arena, plain);

    kind.make("wrap", plain).call("set", 1, SEVEN);

    assertThat(plain).isEqualTo(kind.plain(1, 7, 3));
    assertHolds(copy, 1, 2, 3);
  }

  @Test
  void copiesAndFillsOutsideALoop() {
    AnyArray array = kind.make("allocate", arena, 6);
    Object target = kind.plain(9, 9, 9, 9);

    array.call("fill", SEVEN);
    array.call("fill", 4, 5, (byte) 0);
    array.call("copyFrom", 1, kind.plain(1, 2, 3, 4), 2, 2);
    array.call("copyTo", 2, target, 1, 2);

    assertHolds(array, 7, 3, 4, 7, 0, 7);
    assertThat(target).isEqualTo(kind.plain(9, 4, 7, 9));
  }

  @Test
  void aBodyReadsItsOwnFill() {
    AnyArray cells = kind.make("allocate", arena, 3);
    ByteArray seen = ByteArray.allocate(arena, COUNT);

    assertRanAhead(
        trusting.forRange(
            0,
            COUNT,
            (tx, i) -> {
              cells.call("fill", tx, (byte) i);
              seen.set(tx, i, cells.get(tx, 2));
            }));

    assertThat(seen.toArray()).containsExactly(IntStream.range(0, COUNT).toArray());
    assertHolds(cells, COUNT - 1, COUNT - 1, COUNT - 1);
  }

  @Test
  void runsOffHeap() {
    assertLoopWorks(kind.make("allocate", arena, COUNT), 0);
  }

  @Test
  void runsOnTheHeap() {
    assertLoopWorks(kind.make("wrap", kind.plain(new int[COUNT])), 0);
  }

  @Test
  void runsAcrossTheEndOfIntIndicesInAMappedFile() throws IOException {
    long far = (1L << 31) + 5;
    long length = far + COUNT;
    try (FileChannel file =
        FileChannel.open(
            directory.resolve("sparse"),
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.SPARSE,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE)) {
      MemorySegment mapped = file.map(MapMode.READ_WRITE, 0, length * kind.width, arena);
      AnyArray array = kind.make("wrap", mapped);

      assertLoopWorks(array, far - 100);

      MemorySegment cell = file.map(MapMode.READ_ONLY, far * kind.width, kind.width, arena);
      assertHolds(kind.make("wrap", cell), 100);
      assertThat(array.get(5)).isZero();
      assertThat(array.call("length")).isEqualTo(length);
      assertThatThrownBy(() -> array.call("intLength"))
          .isInstanceOf(ArithmeticException.class)
          .hasMessageContaining(Long.toString(length));
      assertThatThrownBy(() -> array.call("toArray")).isInstanceOf(ArithmeticException.class);
    }
  }

  @Test
  void readOnlyMemoryIsReadButNeverWritten() {
    AnyArray array = kind.make("wrap", kind.make("wrap", kind.plain(5)).segment().asReadOnly());
    IntArray total = IntArray.allocate(arena, 1);

    assertRanAhead(trusting.forRange(0, COUNT, (tx, _) -> total.add(tx, 0, array.get(tx, 0))));

    assertThat(total.get(0)).isEqualTo(5 * COUNT);
    assertThatIllegalArgumentException().isThrownBy(() -> array.call("set", 0, SEVEN));
    assertThatIllegalArgumentException().isThrownBy(() -> array.call("fill", (byte) 0));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> runOnceAhead((tx, _) -> array.call("set", tx, 0, SEVEN)))
        .withMessageContaining("read-only");
    assertHolds(array, 5);
  }

  @Test
  void aBadIndexIsNamedAndTouchesNothing() {
    AnyArray whole = kind.make("allocate", arena, 4);
    AnyArray array = kind.make("wrap", whole.segment().asSlice(kind.width, 2L * kind.width));
    Object plain = kind.plain(1, 2, 3);

    // The last two are 0 once scaled to bytes or cut to an int.
    for (long index : new long[] {-1, 2, Long.MIN_VALUE, 1L << 32}) {
      assertThatIndexOutOfBoundsException().isThrownBy(() -> array.get(index));
      assertThatIndexOutOfBoundsException()
          .isThrownBy(() -> runOnceAhead((tx, _) -> array.call("set", tx, index, SEVEN)))
          .withMessage("Index %d out of bounds for length 2", index);
    }
    assertThatIndexOutOfBoundsException().isThrownBy(() -> array.call("fill", 1, 3, SEVEN));
    assertThatIndexOutOfBoundsException().isThrownBy(() -> array.call("fill", 2, 1, SEVEN));
    assertThatIndexOutOfBoundsException().isThrownBy(() -> array.call("copyFrom", 1, plain, 0, 2));
    assertThatIndexOutOfBoundsException().isThrownBy(() -> array.call("copyFrom", 0, plain, 2, 2));
    assertThatIndexOutOfBoundsException().isThrownBy(() -> array.call("copyTo", 0, plain, 0, -1));
    assertHolds(whole, 0, 0, 0, 0);
  }

  @Test
  void refusesAConfinedArena() {
    try (Arena confined = Arena.ofConfined()) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> kind.make("allocate", confined, 1))
          .withMessageContainingAll("confined", "Arena.ofShared()");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> kind.make("copyOf", confined, kind.plain(1)));
      assertThatIllegalArgumentException()
          .isThrownBy(() -> kind.make("wrap", confined.allocate(8)));
    }
  }

  @Test
  void refusesAnImpossibleLength() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> kind.make("allocate", arena, -1))
        .withMessageContaining("-1");
    if (kind.width > 1) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> kind.make("allocate", arena, (1L << 62) + 1));
      assertThatIllegalArgumentException()
          .isThrownBy(() -> kind.make("wrap", arena.allocate(9)))
          .withMessageContaining("9 bytes");
    }
  }

  @Test
  void refusesAClosedArena() {
    AnyArray array;
    try (Arena brief = Arena.ofShared()) {
      array = kind.make("allocate", brief, 1);
    }

    assertThatIllegalStateException().isThrownBy(() -> array.get(0));
    assertThatIllegalStateException().isThrownBy(() -> runOnceAhead((tx, _) -> array.get(tx, 0)));
    assertThatIllegalStateException()
        .isThrownBy(() -> runOnceAhead((tx, _) -> array.call("set", tx, 0, SEVEN)));
  }

  private void runOnceAhead(IntBody<RuntimeException> body) {
    trusting.forRange(
        0,
        COUNT,
        (tx, i) -> {
          if (i == AHEAD) {
            body.run(tx, i);
          }
        });
  }

  private void assertLoopWorks(AnyArray array, long from) {
    array.call("fill", from, from + COUNT, SEVEN);

    assertRanAhead(
        trusting.forLongRange(
            from,
            from + COUNT,
            (tx, i) -> array.call("set", tx, i, (byte) (array.get(tx, i) - SEVEN + i - from))));

    for (int i = 0; i < COUNT; i++) {
      assertThat(array.get(from + i)).isEqualTo((byte) i);
    }
  }

  private void assertHolds(AnyArray array, int... values) {
    assertThat(array.call("toArray")).isEqualTo(kind.plain(values));
  }
}
