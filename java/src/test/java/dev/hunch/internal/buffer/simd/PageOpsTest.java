package dev.hunch.internal.buffer.simd;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.internal.settings.Choice;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The vector and the scalar code against each other, and against a loop over bytes. */
class PageOpsTest {
  private static final int SIZE = 544;

  /** The words where the buffered bytes and their marks start: at no multiple of any vector. */
  private static final int DATA_WORD = 3;

  private static final int MARKS_WORD = SIZE / Long.BYTES + 1;
  private static final int DATA = DATA_WORD * Long.BYTES;
  private static final int MARKS = MARKS_WORD * Long.BYTES;

  private final Random random = new Random(1);
  private final long[] words = new long[2 * SIZE / Long.BYTES];
  private final MemorySegment buffer = MemorySegment.ofArray(words);

  static List<MemorySegment> memories() {
    return List.of(
        Arena.ofAuto().allocate(SIZE),
        MemorySegment.ofBuffer(ByteBuffer.allocateDirect(SIZE)),
        MemorySegment.ofArray(new byte[SIZE]),
        MemorySegment.ofArray(new short[SIZE / Short.BYTES]),
        MemorySegment.ofArray(new char[SIZE / Character.BYTES]),
        MemorySegment.ofArray(new int[SIZE / Integer.BYTES]),
        MemorySegment.ofArray(new float[SIZE / Float.BYTES]),
        MemorySegment.ofArray(new long[SIZE / Long.BYTES]),
        MemorySegment.ofArray(new double[SIZE / Double.BYTES]));
  }

  @Test
  void theSettingChoosesTheCode() {
    MemorySegment offHeap = Arena.ofAuto().allocate(SIZE);
    assertThat(new Simd(Choice.ON).whyScalar()).isEmpty();
    assertThat(new Simd(Choice.ON).forPages(offHeap).getClass().getName())
        .contains("VectorPageOps");
    assertThat(new Simd(Choice.ON).forPages(buffer).getClass().getName()).contains("VectorPageOps");
    assertThat(new Simd(Choice.OFF).whyScalar()).contains("hunch.simd is off");
    assertThat(new Simd(Choice.OFF).forPages(offHeap)).isSameAs(Simd.scalar(offHeap));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("memories")
  void writeBackStoresTheMarkedBytesAndNoOthers(MemorySegment memory) {
    forManyStretches(
        (offset, bytes) -> {
          byte[] before = randomBytes(SIZE);
          byte[] expected = before.clone();
          for (int at = 0; at < bytes; at++) {
            if (isMarked(at)) {
              expected[offset + at] = buffer.get(JAVA_BYTE, DATA + at);
            }
          }
          for (PageOps ops : implementations(memory)) {
            memory.copyFrom(MemorySegment.ofArray(before));
            ops.writeBack(memory, offset, words, DATA_WORD, MARKS_WORD, bytes);
            assertThat(memory.mismatch(MemorySegment.ofArray(expected)))
                .as("first wrong byte after %s wrote %d at %d", ops, bytes, offset)
                .isEqualTo(-1);
          }
        });
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("memories")
  void matchesNoticesAChangeInAMarkedByteOnly(MemorySegment memory) {
    forManyStretches(
        (offset, bytes) -> {
          for (int changed : new int[] {0, random.nextInt(bytes + 1), bytes - 1, bytes}) {
            MemorySegment.copy(buffer, DATA, memory, offset, bytes);
            boolean inside = changed >= 0 && changed < bytes;
            long at = Math.clamp(offset + changed, 0, SIZE - 1);
            if (at == offset + changed) {
              memory.set(
                  JAVA_BYTE, at, (byte) (memory.get(JAVA_BYTE, at) ^ 1 << random.nextInt(8)));
            }
            for (PageOps ops : implementations(memory)) {
              assertThat(
                      ops.matches(memory.asReadOnly(), offset, words, DATA_WORD, MARKS_WORD, bytes))
                  .as("%s on %d bytes at %d, with %d changed", ops, bytes, offset, changed)
                  .isEqualTo(!(inside && isMarked(changed)));
            }
          }
        });
  }

  private interface Check {
    void run(int offset, int bytes);
  }

  /** Marks come in cells of each width, from none to all; some stretches end with the memory. */
  private void forManyStretches(Check check) {
    int[] lengths =
        IntStream.concat(IntStream.range(0, 140), IntStream.of(256, 511, 512)).toArray();
    for (int bytes : lengths) {
      for (int width : new int[] {1, 2, 4, 8, 64}) {
        buffer.copyFrom(MemorySegment.ofArray(randomBytes(SIZE)));
        double share = random.nextInt(5) / 4.0;
        for (int at = 0; at < 512; at += width) {
          buffer.asSlice(MARKS + at, width).fill((byte) (random.nextDouble() < share ? -1 : 0));
        }
        check.run(random.nextBoolean() ? SIZE - bytes : random.nextInt(17), bytes);
      }
    }
  }

  private static List<PageOps> implementations(MemorySegment memory) {
    return List.of(Simd.scalar(memory), new Simd(Choice.ON).forPages(memory));
  }

  private boolean isMarked(int at) {
    return buffer.get(JAVA_BYTE, MARKS + at) != 0;
  }

  private byte[] randomBytes(int count) {
    byte[] bytes = new byte[count];
    random.nextBytes(bytes);
    return bytes;
  }
}
