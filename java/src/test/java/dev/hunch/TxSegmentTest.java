package dev.hunch;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.SPARSE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.hunch.testing.LoopFixture;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TxSegmentTest extends LoopFixture {
  @Test
  void mixesWidthsAndByteOrdersFarIntoAMappedFile(@TempDir Path directory) throws IOException {
    long far = 1L << 31;
    try (FileChannel file =
        FileChannel.open(directory.resolve("sparse"), CREATE_NEW, SPARSE, READ, WRITE)) {
      MemorySegment mapped = file.map(FileChannel.MapMode.READ_WRITE, 0, far + 8 * COUNT, arena);
      TxSegment memory = TxSegment.wrap(mapped);

      assertRanAhead(
          trusting.forRange(
              0,
              COUNT,
              (tx, i) -> {
                long at = far + 8L * i;
                memory.set(tx, JAVA_INT.withOrder(ByteOrder.BIG_ENDIAN), at, 0x0A0B0C0D);
                memory.set(tx, JAVA_BYTE, at + 5, memory.get(tx, JAVA_BYTE, at + 1));
                memory.set(tx, JAVA_SHORT, at + 6, (short) i);
              }));

      assertThat(memory.segment()).isSameAs(mapped);
      for (long i = 0; i < COUNT; i++) {
        assertThat(mapped.get(JAVA_LONG, far + 8 * i)).isEqualTo(i << 48 | 0x0B00_0D0C_0B0AL);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {-8, 4, 12, 16, Long.MAX_VALUE - 7})
  void aBadOffsetThrowsWhatTheSegmentWould(long offset) {
    assertFailsLikeTheSegment(arena.allocate(16, 8), offset);
  }

  @Test
  void aLayoutTooAlignedForItsHeapArrayThrowsWhatTheSegmentWould() {
    assertFailsLikeTheSegment(MemorySegment.ofArray(new int[4]), 0);
  }

  @Test
  void readOnlyMemoryThrowsWhatTheSegmentWould() {
    assertFailsLikeTheSegment(arena.allocate(16, 8).asReadOnly(), 0);
  }

  @Test
  void refusesAConfinedArena() {
    try (Arena confined = Arena.ofConfined()) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> TxSegment.wrap(confined.allocate(8)))
          .withMessageContaining("confined");
    }
  }

  private void assertFailsLikeTheSegment(MemorySegment segment, long offset) {
    Throwable expected = catchThrowable(() -> segment.set(JAVA_LONG, offset, -1));
    TxSegment memory = TxSegment.wrap(segment);
    IntArray done = IntArray.allocate(arena, 1);

    assertThatThrownBy(
            () ->
                hunch.forRange(
                    0,
                    COUNT,
                    (tx, i) -> {
                      if (i >= AHEAD) {
                        memory.set(tx, JAVA_LONG, offset, -1);
                      }
                      done.add(tx, 0, 1);
                    }))
        .isExactlyInstanceOf(expected.getClass())
        .hasMessage(expected.getMessage());

    assertThat(done.get(0)).isEqualTo(AHEAD);
    assertThat(segment.toArray(JAVA_BYTE)).containsOnly(0);
  }
}
