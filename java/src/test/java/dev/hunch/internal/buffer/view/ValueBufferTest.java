package dev.hunch.internal.buffer.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.internal.attempt.AbortSignal;
import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Span;
import dev.hunch.internal.settings.Choice;
import dev.hunch.internal.threads.WorkSharing;
import java.lang.foreign.MemorySegment;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

@ParameterizedClass(name = "dense {0}, SIMD {1}")
@CsvSource({"false, OFF", "true, OFF", "true, ON"})
class ValueBufferTest {
  private static final int LIMIT = 1 << 20;

  /** No whole number of pages, or of words. */
  private final byte[] memory = new byte[3003];

  private final Span span = spanOf(memory);
  private final Random random = new Random(1);
  private final boolean dense;
  private final Simd simd;
  private final ValueBuffer table;

  private final BufferPool pool = new BufferPool(LIMIT);

  ValueBufferTest(boolean dense, Choice simd) {
    this.dense = dense;
    this.simd = new Simd(simd);
    this.table = tableOf(span);
  }

  @Test
  void behavesAsAPrivateCopyOfMemory() {
    for (int round = 0; round < 300; round++) {
      random.nextBytes(memory);
      byte[] before = memory.clone();
      byte[] model = memory.clone();
      int reach = random.nextBoolean() ? 40 : memory.length;
      table.clear();
      for (int left = random.nextInt(400); left > 0; left--) {
        int type = random.nextInt(4);
        int width = Op.width(type);
        int offset = memory.length - width - random.nextInt(reach - width + 1);
        long operand = random.nextLong();
        long old = load(model, offset, width);
        switch (random.nextInt(width < Integer.BYTES ? 2 : 6)) {
          case 0 -> assertThat(read(offset, width)).isEqualTo(old);
          case 1 -> write(Op.SET | type, offset, operand, model, operand);
          case 2, 3 -> write(Op.ADD | type, offset, operand, model, old + operand);
          default -> write(Op.MULTIPLY | type, offset, operand, model, old * operand);
        }
      }

      assertThat(memory).as("memory before the commit").isEqualTo(before);
      assertThat(table.matchesMemory(WorkSharing.ALONE)).isTrue();
      table.commit(WorkSharing.ALONE);
      assertThat(memory).isEqualTo(model);
    }
  }

  @Test
  void validatesExactlyTheBytesThatItReadFromMemory() {
    int reach = 600;
    for (int round = 0; round < 20; round++) {
      BitSet written = new BitSet();
      BitSet loaded = new BitSet();
      table.clear();
      for (int left = 100; left > 0; left--) {
        int type = random.nextInt(4);
        int offset = random.nextInt(reach);
        if (random.nextBoolean()) {
          table.write(Op.SET | type, offset, random.nextLong());
          written.set(offset, offset + Op.width(type));
        } else {
          read(offset, Op.width(type));
          for (int at = offset; at < offset + Op.width(type); at++) {
            loaded.set(at, loaded.get(at) || !written.get(at));
          }
        }
      }

      for (int at = 0; at < reach + Long.BYTES; at++) {
        memory[at]++;
        assertThat(table.matchesMemory(WorkSharing.ALONE))
            .as("with byte %d changed", at)
            .isEqualTo(!loaded.get(at));
        memory[at]--;
      }
    }
  }

  @Test
  void keepsTheFirstValueThatItSaw() {
    read(8, 2);
    memory[9] = 1;
    memory[10] = 2;

    assertThat(read(8, 4)).isEqualTo(0x02_00_00);
    assertThat(table.matchesMemory(WorkSharing.ALONE)).isFalse();
    assertThat(table.hasWrites()).isFalse();
  }

  @Test
  void aReductionThatIsNotReadAppliesToTheValueAtCommit() {
    table.write(Op.ADD | Op.LONG, 16, 3);
    table.write(Op.MULTIPLY | Op.LONG, 16, 2);
    memory[16] = 10;

    assertThat(table.hasWrites()).isTrue();
    assertThat(table.matchesMemory(WorkSharing.ALONE)).isTrue();
    table.commit(WorkSharing.ALONE);
    assertThat(memory[16]).isEqualTo((byte) 26);
  }

  @Test
  void commitLeavesTheNeighboursOfAWrittenByteAlone() {
    table.write(Op.SET | Op.BYTE, 1, -1);
    memory[0] = 5;
    memory[2] = 6;

    table.commit(WorkSharing.ALONE);

    assertThat(memory).startsWith(5, -1, 6, 0);
  }

  @Test
  void abandonsTheAttemptAtTheLimitAndWorksAgainAfterwards() {
    byte[] large = new byte[LIMIT];
    ValueBuffer greedy = tableOf(spanOf(large));

    assertThatThrownBy(
            () -> {
              for (int offset = 0; offset < LIMIT; offset += Long.BYTES) {
                greedy.write(Op.SET | Op.LONG, offset, -1);
              }
            })
        .isInstanceOf(AbortSignal.class);
    assertThat(greedy.overflowed()).isTrue();
    assertThat(pool.peakBytes()).isLessThanOrEqualTo(LIMIT);

    greedy.clear();
    greedy.write(Op.SET | Op.BYTE, 1, 7);
    greedy.commit(WorkSharing.ALONE);
    assertThat(greedy.overflowed()).isFalse();
    assertThat(large).startsWith(0, 7, 0);
  }

  private ValueBuffer tableOf(Span cells) {
    return dense ? new PageTable(cells, pool, simd) : new WordTable(cells, pool);
  }

  private long read(int offset, int width) {
    long bits = table.read(offset, width, span.load(offset, width));
    return bits & -1L >>> (Long.SIZE - Byte.SIZE * width);
  }

  private void write(int op, int offset, long operand, byte[] model, long result) {
    table.write(op, offset, operand);
    for (int i = 0; i < Op.width(op); i++) {
      model[offset + i] = (byte) (result >> (Byte.SIZE * i));
    }
  }

  private static long load(byte[] model, int offset, int width) {
    long bits = 0;
    for (int i = 0; i < width; i++) {
      bits |= (model[offset + i] & 0xFFL) << (Byte.SIZE * i);
    }
    return bits;
  }

  private static Span spanOf(byte[] bytes) {
    return new Span(List.of(new ArrayData(MemorySegment.ofArray(bytes), Op.BYTE)));
  }
}
