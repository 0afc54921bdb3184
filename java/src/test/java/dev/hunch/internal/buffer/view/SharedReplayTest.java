package dev.hunch.internal.buffer.view;

import static dev.hunch.internal.buffer.view.SharedReplay.FEWEST_IDLE_THREADS;
import static dev.hunch.internal.buffer.view.SharedReplay.LEAST_ENTRIES_PER_PART;
import static dev.hunch.internal.buffer.view.SharedReplay.STRIPE_BYTES;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Span;
import dev.hunch.internal.threads.WorkSharing;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A log replayed in parts, in any order of them, leaves what applying each entry at once does. */
class SharedReplayTest {
  private static final int BYTES = 64 * STRIPE_BYTES;
  private static final int ENTRIES = 17_001;
  private static final int LEAST_ENTRIES = (FEWEST_IDLE_THREADS + 1) * LEAST_ENTRIES_PER_PART;
  private static final int[] INTEGER_OPS = {
    Op.SET | Op.BYTE, Op.SET | Op.SHORT, Op.ADD | Op.INT, Op.MULTIPLY | Op.LONG, Op.ADD | Op.LONG
  };

  private final Random random = new Random(1);
  private final MemorySegment memory = Arena.ofAuto().allocate(BYTES, STRIPE_BYTES);
  private final ArrayData expected = new ArrayData(Arena.ofAuto().allocate(BYTES), Op.BYTE);
  private final BufferPool pool = new BufferPool(1 << 22);

  private WriteLog log = logOf(pool, memory);

  /** Runs the parts of each task in a shuffled order. */
  private final class Shuffler implements WorkSharing {
    private final int idle;
    int tasks;

    Shuffler(int idle) {
      this.idle = idle;
    }

    @Override
    public boolean share(Task task, int parts) {
      tasks++;
      List<Integer> order = new ArrayList<>(IntStream.range(0, parts).boxed().toList());
      Collections.shuffle(order, random);
      return order.stream().allMatch(task::run);
    }

    @Override
    public int idleThreads(long chunk, int fewest) {
      return idle < fewest ? 0 : idle;
    }
  }

  private static WriteLog logOf(BufferPool pool, MemorySegment... aliases) {
    List<ArrayData> arrays =
        List.of(aliases).stream().map(alias -> new ArrayData(alias, Op.BYTE)).toList();
    return new WriteLog(new Span(arrays), pool);
  }

  private void write(int op, long offset, long operand) {
    log.append(op, offset, operand);
    expected.apply(op, offset, operand);
  }

  private void addSums(int count, int cells) {
    for (int i = 0; i < count; i++) {
      double addend = Math.scalb(random.nextDouble(-1, 1), random.nextInt(50));
      write(Op.ADD | Op.DOUBLE, 8L * random.nextInt(cells), Double.doubleToRawLongBits(addend));
    }
  }

  /** Cells of all widths, which overlap each other and are aligned if {@code shift} is 0. */
  private void addMixture(int shift, int bytes) {
    for (int i = 0; i < ENTRIES; i++) {
      int op = INTEGER_OPS[random.nextInt(INTEGER_OPS.length)];
      write(op, shift + (random.nextInt(bytes) & -Op.width(op)), random.nextLong() | 1);
    }
  }

  /** Returns whether the replay was shared. */
  private boolean commitAndCompare(int idle, MemorySegment written) {
    Shuffler sharing = new Shuffler(idle);
    log.prepareCommit(sharing, 0);
    log.commit(sharing);
    assertThat(written.toArray(JAVA_BYTE))
        .isEqualTo(expected.segment.asSlice(0, written.byteSize()).toArray(JAVA_BYTE));
    log.clear();
    return sharing.tasks > 0;
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 6, 10, 15, 63})
  void sumsKeepTheirBitsAsALogIsReusedAndGrows(int idle) {
    for (int count : new int[] {LEAST_ENTRIES, ENTRIES, ENTRIES / 2}) {
      addSums(count, BYTES / 8);
      assertThat(commitAndCompare(idle, memory)).isTrue();
    }
  }

  @Test
  void overlappingCellsOfAllWidthsKeepTheirOrder() {
    addMixture(0, BYTES);
    assertThat(commitAndCompare(15, memory)).isTrue();
  }

  @Test
  void aliasesAreSplitByAddress() {
    log = logOf(pool, memory.asSlice(1000), memory.asReadOnly(), memory.asSlice(0, 5000));
    addMixture(0, BYTES);
    assertThat(commitAndCompare(15, memory)).isTrue();
  }

  @Test
  void theSortedCopyOfASquashedChunkIsForgotten() {
    for (int i = 0; i < ENTRIES; i++) {
      log.append(Op.SET | Op.BYTE, i % BYTES, 7);
    }
    log.prepareCommit(new Shuffler(15), 0);
    log.clear();
    addSums(ENTRIES, BYTES / 8);
    assertThat(commitAndCompare(0, memory)).isFalse();
  }

  @Test
  void oneCellAcrossTwoStripesLeavesAllToTheHead() {
    for (int bytesOver = 1; bytesOver < Long.BYTES; bytesOver++) {
      addMixture(0, BYTES);
      write(Op.ADD | Op.LONG, STRIPE_BYTES * bytesOver - Long.BYTES + bytesOver, -1);
      addMixture(0, BYTES);
      assertThat(commitAndCompare(15, memory)).isFalse();
    }
  }

  @Test
  void stripesFollowAddressesAndNotOffsets() {
    MemorySegment askew = memory.asSlice(3);
    log = logOf(pool, askew);
    addMixture(5, BYTES - 8);
    assertThat(commitAndCompare(15, askew)).isTrue();
    addMixture(0, BYTES - 8);
    assertThat(commitAndCompare(15, askew)).isFalse();
  }

  @Test
  void nothingIsLaidOutWhereItCannotPay() {
    addSums(ENTRIES, BYTES / 8);
    assertThat(commitAndCompare(FEWEST_IDLE_THREADS - 1, memory)).as("few threads").isFalse();
    addSums(LEAST_ENTRIES - 1, BYTES / 8);
    assertThat(commitAndCompare(63, memory)).as("few entries").isFalse();
    addSums(ENTRIES, 16);
    assertThat(commitAndCompare(63, memory)).as("few cells").isFalse();
  }

  @Test
  void withoutRoomForTheCopyTheHeadReplaysAlone() {
    log = logOf(new BufferPool(400 << 10), memory);
    addSums(16_000, BYTES / 8);
    assertThat(commitAndCompare(15, memory)).isFalse();
  }
}
