package dev.hunch.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.internal.Dispatcher;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.settings.Settings;
import java.lang.foreign.Arena;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a loop allocates, on the heap and off it. */
class LoopMemoryTest {
  private static final int THREADS = 2;
  private static final int CHUNK = 32;
  private static final int SMALLEST_OBJECT_BYTES = 16;

  /** The JIT needs a while before the JDK's own accessors stop allocating. */
  private static final int MOST_WARM_UPS = 200;

  @AutoClose private final Arena arena = Arena.ofShared();

  @ParameterizedTest
  @MethodSource("dev.hunch.testing.Hunches#protocols")
  void aWarmLoopAllocatesNothingPerChunk(String protocol) throws Throwable {
    long chunks = 4000;
    LongArray read = LongArray.allocate(arena, chunks * CHUNK);
    LongArray updated = LongArray.allocate(arena, chunks * CHUNK);
    LongArray summed = LongArray.allocate(arena, chunks);
    IntBody<RuntimeException> body =
        (tx, i) -> {
          // Going down, the loop gets no owned ranges, and so keeps to its chunks.
          long cell = chunks * CHUNK - 1 - i;
          updated.set(tx, cell, updated.get(tx, cell) + read.get(tx, i) + 1);
          summed.add(tx, i / CHUNK, i);
        };
    // Calls and episodes do allocate. One object for every other chunk would exceed this.
    long allowed = chunks / 2 * SMALLEST_OBJECT_BYTES;
    Engine engine = engine(protocol, "256m");
    try {
      // The first call starts the worker and learns the strategies.
      new Dispatcher(engine).run(BodyKind.INT, body, 0, chunks * CHUNK);
      long least = Long.MAX_VALUE;
      long perCall = Long.MAX_VALUE;
      for (int call = 0; call < MOST_WARM_UPS && (call < 5 || least - perCall >= allowed); call++) {
        perCall = Math.min(perCall, allocatedIn(engine, body, 20));
        least = Math.min(least, allocatedIn(engine, body, chunks));
      }
      assertThat(least - perCall).as("bytes allocated in %d chunks", chunks).isLessThan(allowed);
    } finally {
      engine.close();
    }
  }

  @ParameterizedTest
  @MethodSource("dev.hunch.testing.Hunches#protocols")
  void buffersDoNotGrowWithTheArray(String protocol) throws Throwable {
    int length = 1 << 23;

    assertThat(peakOfScatter(engine(protocol, "256m"), length, 1))
        .isBetween(1L, (long) length * Long.BYTES / 32);
  }

  @ParameterizedTest
  @MethodSource("dev.hunch.testing.Hunches#protocols")
  void buffersStayUnderTheLimit(String protocol) throws Throwable {
    long allowed = THREADS * (32 << 10);

    assertThat(peakOfScatter(engine(protocol, "256m"), 1 << 18, 100)).isGreaterThan(allowed);
    assertThat(peakOfScatter(engine(protocol, "32k"), 1 << 18, 100)).isBetween(1L, allowed);
  }

  @Test
  void aLoopThatDoesNotSpeculateHasNoBuffers() throws Throwable {
    Engine alone = new Engine(Settings.of(Map.of("hunch.threads", "1")));

    assertThat(peakOfScatter(alone, 1 << 12, 1)).isZero();
  }

  /** Increments cells all over an array, and closes the engine. */
  private long peakOfScatter(Engine engine, int length, int cellsEach) throws Throwable {
    int iterations = 2000;
    LongArray cells = LongArray.allocate(arena, length);
    IntBody<RuntimeException> body =
        (tx, i) -> {
          for (int cell = 0; cell < cellsEach; cell++) {
            long index = ((long) i * cellsEach + cell) * 1_000_003 % length;
            cells.set(tx, index, cells.get(tx, index) + 1);
          }
        };
    try {
      new Dispatcher(engine).run(BodyKind.INT, body, 0, iterations);
      long total = 0;
      for (long index = 0; index < length; index++) {
        total += cells.get(index);
      }
      assertThat(total).isEqualTo((long) iterations * cellsEach);
      return engine.workspaces().peakBytes();
    } finally {
      engine.close();
    }
  }

  private static Engine engine(String protocol, String bufferLimit) {
    return new Engine(
        Settings.of(
            Map.of(
                "hunch.threads",
                Integer.toString(THREADS),
                "hunch.governor",
                "off",
                "hunch.chunk",
                Integer.toString(CHUNK),
                "hunch.protocol",
                protocol,
                "hunch.buffer-limit",
                bufferLimit)));
  }

  private static long allocatedIn(Engine engine, IntBody<?> body, long chunks) throws Throwable {
    long[] threads = loopThreads();
    long before = allocatedBy(threads);
    RunStats stats = new Dispatcher(engine).run(BodyKind.INT, body, 0, chunks * CHUNK);
    long bytes = allocatedBy(threads) - before;
    assertThat(stats.speculativeIterations).isPositive();
    return bytes;
  }

  private static long[] loopThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(t -> t.equals(Thread.currentThread()) || t.getName().startsWith("hunch-worker"))
        .mapToLong(Thread::threadId)
        .toArray();
  }

  private static long allocatedBy(long[] threads) {
    ThreadMXBean jvm = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    return Arrays.stream(jvm.getThreadAllocatedBytes(threads)).sum();
  }
}
