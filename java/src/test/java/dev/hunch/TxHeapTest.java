package dev.hunch;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.testing.LoopFixture;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class TxHeapTest extends LoopFixture {
  private static final long NEXT = 0;
  private static final long VALUE = 8;
  private static final long NODE_BYTES = 16;

  private final TxHeap heap = TxHeap.allocate(arena, 1 << 20);
  private final TxSegment memory = heap.memory();
  private final LongArray blocks = LongArray.allocate(arena, COUNT);

  @Test
  void blocksAreAlignedAndApart() {
    assertRanAhead(
        hunch.forRange(
            0,
            COUNT,
            (tx, i) -> {
              long block = heap.malloc(tx, sizeOf(i));
              for (long at = 0; at < sizeOf(i); at++) {
                memory.set(tx, JAVA_BYTE, block + at, (byte) i);
              }
              blocks.set(tx, i, block);
            }));

    for (int i = 0; i < COUNT; i++) {
      assertThat(blocks.get(i)).isPositive();
      assertThat(blocks.get(i) % 8).isZero();
      assertThat(memory.segment().asSlice(blocks.get(i), sizeOf(i)).toArray(JAVA_BYTE))
          .containsOnly((byte) i);
    }
  }

  @Test
  void linkedListsEndAsInThePlainLoop() {
    int lists = 90;

    Report report =
        hunch.forRange(
            0,
            COUNT,
            (tx, i) -> {
              long head = blocks.get(tx, i % lists);
              if (i / lists % 3 == 2) {
                blocks.set(tx, i % lists, memory.get(tx, JAVA_LONG, head + NEXT));
                heap.free(tx, head);
              } else {
                long node = heap.malloc(tx, NODE_BYTES);
                memory.set(tx, JAVA_LONG, node + NEXT, head);
                memory.set(tx, JAVA_LONG, node + VALUE, i);
                blocks.set(tx, i % lists, node);
              }
            });

    assertRanAhead(report);
    List<List<Long>> expected = new ArrayList<>();
    LongStream.range(0, lists).forEach(_ -> expected.add(new ArrayList<>()));
    for (int i = 0; i < COUNT; i++) {
      if (i / lists % 3 == 2) {
        expected.get(i % lists).removeFirst();
      } else {
        expected.get(i % lists).addFirst((long) i);
      }
    }
    for (int list = 0; list < lists; list++) {
      assertThat(valuesFrom(blocks.get(list))).isEqualTo(expected.get(list));
    }
  }

  @Test
  void freedBlocksAreReusedAndZeroed() {
    // In all this is ten times the heap.
    long bytes = 10_000;

    hunch.forRange(
        0,
        COUNT,
        (tx, i) -> {
          long block = heap.malloc(tx, bytes);
          blocks.set(tx, i, memory.get(tx, JAVA_LONG, block + bytes - 8));
          memory.set(tx, JAVA_LONG, block + bytes - 8, -1);
          heap.free(tx, block);
        });

    assertThat(blocks.toArray()).containsOnly(0);
  }

  @Test
  void exhaustionIsNamed() {
    assertThatThrownBy(() -> hunch.repeat((tx, _) -> heap.malloc(tx, 4096)))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContainingAll("TxHeap", "4096");
  }

  @Test
  void aDoubleFreeIsNamedAtItsIteration() {
    hunch.forRange(0, COUNT, (tx, i) -> blocks.set(tx, i, heap.malloc(tx, 8)));
    IntArray done = IntArray.allocate(arena, 1);
    IntBody<RuntimeException> body =
        (tx, i) -> {
          heap.free(tx, blocks.get(tx, i == AHEAD ? 0 : i));
          done.add(tx, 0, 1);
        };

    assertThatThrownBy(() -> hunch.forRange(0, COUNT, body))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("free", Long.toString(blocks.get(0)));

    assertThat(done.get(0)).isEqualTo(AHEAD);
  }

  @Test
  void refusesWhatItNeverHandedOut() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> hunch.forRange(0, 1, (tx, _) -> heap.free(tx, heap.malloc(tx, 64) + 8)));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> hunch.forRange(0, 1, (tx, _) -> heap.free(tx, -8)));
  }

  @Test
  void refusesNegativeSizesAndAConfinedArena() {
    assertThatIllegalArgumentException().isThrownBy(() -> TxHeap.allocate(arena, -1));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> hunch.forRange(0, 1, (tx, _) -> heap.malloc(tx, -1)));
    try (Arena confined = Arena.ofConfined()) {
      assertThatIllegalArgumentException().isThrownBy(() -> TxHeap.allocate(confined, 1024));
    }
  }

  private static long sizeOf(int block) {
    return 1L + block % 70;
  }

  private List<Long> valuesFrom(long head) {
    MemorySegment nodes = memory.segment();
    return LongStream.iterate(head, node -> node != 0, node -> nodes.get(JAVA_LONG, node + NEXT))
        .mapToObj(node -> nodes.get(JAVA_LONG, node + VALUE))
        .toList();
  }
}
