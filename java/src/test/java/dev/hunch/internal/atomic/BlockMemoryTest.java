package dev.hunch.internal.atomic;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.hunch.Block;
import dev.hunch.Hunch;
import dev.hunch.LongArray;
import dev.hunch.Query;
import java.lang.foreign.Arena;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The memory that blocks take, and keep. */
class BlockMemoryTest {
  private final LongArray cells = LongArray.allocate(Arena.ofAuto(), 4);

  @EveryAlgorithm
  void aHundredThousandVirtualThreadsLeaveNothingBehind(AtomicSetup setup) {
    int threads = 100_000;
    try (Hunch hunch = setup.builder().build()) {
      Runnable increment = () -> hunch.atomically(tx -> cells.set(tx, 0, cells.get(tx, 0) + 1));
      increment.run();
      long before = liveBytes();
      try (ExecutorService executor = Executors.newVirtualThreadPerTaskExecutor()) {
        for (int i = 1; i < threads; i++) {
          executor.execute(increment);
        }
      }

      assertThat(cells.get(0)).isEqualTo(threads);
      // The JDK's own queues and tables grow by some bytes for each thread.
      assertThat(liveBytes() - before).isLessThan(48L * threads);
    }
  }

  @EveryAlgorithm
  void theMemoryOfFinishedBlocksIsNotKeptAlive(AtomicSetup setup) {
    try (Hunch hunch = setup.builder().build()) {
      WeakReference<long[]> memory = useEverywhere(hunch);

      // A worker may still be on its way out of the loop.
      while (!memory.refersTo(null)) {
        System.gc();
        assertThat(Thread.interrupted()).as("timed out").isFalse();
      }
    }
  }

  @ParameterizedTest
  @MethodSource("dev.hunch.internal.atomic.AtomicSetup#all")
  void aBlockAllocatesNothing(AtomicSetup setup) {
    int blocks = 2000;
    try (Hunch hunch = setup.builder().build()) {
      Query<String, RuntimeException> inner = tx -> cells.get(tx, 2) < 0 ? "less" : "more";
      Block<RuntimeException> block =
          tx -> {
            cells.set(tx, 0, cells.get(tx, 1) + hunch.atomicallyGet(inner).length());
            cells.add(tx, 2, 1);
          };
      Runnable batch = () -> IntStream.range(0, blocks).forEach(_ -> hunch.atomically(block));
      batch.run();

      long before = allocatedBytes();
      batch.run();

      // The smallest object has 16 bytes.
      assertThat(allocatedBytes() - before).isLessThan(8L * blocks);
    }
  }

  private static WeakReference<long[]> useEverywhere(Hunch hunch) {
    long[] memory = new long[100];
    LongArray array = LongArray.wrap(memory);
    hunch.atomicallyGet(tx -> array.get(tx, 0) == 0 ? array : null);
    hunch.atomically(
        tx -> {
          tx.irrevocable();
          array.set(tx, 0, 1);
        });
    hunch.forRangeUnordered(0, 100, (tx, i) -> array.add(tx, i, 1));
    hunch.forRange(0, 100, (_, i) -> hunch.atomically(tx -> array.add(tx, i, 1)));
    return new WeakReference<>(memory);
  }

  private static long liveBytes() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  private static long allocatedBytes() {
    return ((ThreadMXBean) ManagementFactory.getThreadMXBean()).getCurrentThreadAllocatedBytes();
  }
}
