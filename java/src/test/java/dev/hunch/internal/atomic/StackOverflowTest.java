package dev.hunch.internal.atomic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Block;
import dev.hunch.LongArray;
import dev.hunch.Tx;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

/** Wherever the stack ends, each block happens whole or not at all, and nothing stays locked. */
@SuppressWarnings("InfiniteRecursion") // That is the point.
class StackOverflowTest extends AtomicFixture {
  private static final int STACK_BYTES = 192 << 10;

  private final LongArray trail = LongArray.allocate(arena, 512);
  private final Block<RuntimeException> increment =
      tx -> {
        cells.set(tx, 0, cells.get(tx, 0) + 1);
        cells.add(tx, 1, 1);
      };

  private long returned;

  @Test
  void aBlockAtEveryDepth() throws Exception {
    onSmallStack(this::descend);

    assertThat(returned).isPositive();
    assertThat(cells.toArray()).startsWith(returned, returned);
    assertUsable();
  }

  @Test
  void aSerialRunAtEveryDepth() throws Exception {
    onSmallStack(
        () ->
            descend(
                tx -> {
                  tx.irrevocable();
                  increment.run(tx);
                }));

    assertThat(cells.toArray()).startsWith(returned, returned);
    assertUsable();
  }

  @Test
  void anInnerBlockAtEveryDepth() throws Exception {
    onSmallStack(() -> hunch.atomically(_ -> descend()));

    assertThat(cells.toArray()).startsWith(returned, returned);
    assertUsable();
  }

  @Test
  void aWriteAtEveryDepthOfOneBlock() throws Exception {
    onSmallStack(() -> runAndUndo(tx -> writeOnTheWayBack(tx, 0)));

    assertThat(trail.toArray()).containsOnly(0);
    assertUsable();
  }

  private void descend() {
    descend(increment);
  }

  /** The first block links the code while there is room. Each later one has a frame more of it. */
  private void descend(Block<RuntimeException> block) {
    hunch.atomically(block);
    returned++;
    climb(block);
  }

  /** Returns how many blocks have succeeded on the way back, and stops after a few. */
  private int climb(Block<RuntimeException> block) {
    int succeeded = 0;
    try {
      succeeded = climb(block);
      if (succeeded < 10) {
        hunch.atomically(block);
        returned++;
        succeeded++;
      }
      return succeeded;
    } catch (StackOverflowError tooDeep) {
      return succeeded;
    }
  }

  private int writeOnTheWayBack(Tx tx, int depth) {
    int written = 0;
    try {
      written = depth == 0 ? write(tx, 0) : 0;
      written = writeOnTheWayBack(tx, depth + 1);
      return written < 100 ? written + write(tx, depth % trail.intLength()) : written;
    } catch (StackOverflowError tooDeep) {
      return written;
    }
  }

  private int write(Tx tx, int cell) {
    trail.set(tx, cell, 1);
    return 1;
  }

  private void assertUsable() {
    long serialRuns = stats().serialRuns();
    hunch.atomically(increment);
    hunch.atomically(
        tx -> {
          for (int i = 0; i < trail.length(); i++) {
            trail.set(tx, i, trail.get(tx, i) + 2);
          }
        });

    assertThat(trail.toArray()).containsOnly(2);
    assertThat(stats().serialRuns()).as("blocks that met a lock").isEqualTo(serialRuns);
    hunch.atomically(Tx::irrevocable);
  }

  private static void onSmallStack(Runnable recursion) throws Exception {
    FutureTask<Void> task = new FutureTask<>(recursion, null);
    Thread.ofPlatform().daemon().stackSize(STACK_BYTES).start(task);
    task.get();
  }
}
