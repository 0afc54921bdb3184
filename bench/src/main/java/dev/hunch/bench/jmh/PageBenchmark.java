package dev.hunch.bench.jmh;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.hunch.bench.cli.JmhParameters;
import dev.hunch.internal.buffer.simd.PageOps;
import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.settings.Choice;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.options.Options;

/**
 * Times the validation and the commit of a page by the vector code and by the scalar code, in
 * nanoseconds per page. It passes over 64 off-heap pages and their copies, which stay in the
 * second-level cache.
 *
 * <p>The buffer has the page table's layout. Its marked words equal memory, so every page is valid
 * and is read to its end. Its other words differ, so code that ignores a mark fails the final
 * check.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(PageBenchmark.PAGES)
@Fork(1)
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and then calls the setup.
public class PageBenchmark {
  static final int PAGES = 64;

  private static final int PAGE_BYTES = 512;
  private static final int PAGE_WORDS = PAGE_BYTES / Long.BYTES;
  private static final int SEEN = 0;
  private static final int SEEN_MARKS = PAGE_WORDS;
  private static final int WRITTEN = 2 * PAGE_WORDS;
  private static final int WRITTEN_MARKS = 3 * PAGE_WORDS;
  private static final int STRIDE = 4 * PAGE_WORDS;
  private static final int CACHE_LINE = 64;

  /**
   * The percentage of 8-byte words that are marked as read and written, at seeded random places.
   */
  @Param({"100", "50"})
  public String marked;

  /** The code to time. The vector code runs as under {@code hunch.simd=on}. */
  @Param({"scalar", "vector"})
  public String twin;

  private Arena arena;
  private MemorySegment memory;
  private long[] buffer;
  private PageOps ops;

  /**
   * Checks the parameters before a fork can fail on them.
   *
   * @throws IllegalArgumentException for a bad parameter
   */
  public static void check(Options given) {
    JmhParameters.strings(given, "marked").forEach(PageBenchmark::percentage);
    JmhParameters.strings(given, "twin").forEach(PageBenchmark::simd);
  }

  @Setup
  @SuppressWarnings("MustBeClosedChecker") // The tear-down closes the arena.
  public void fill() {
    arena = Arena.ofShared();
    memory = arena.allocate((long) PAGES * PAGE_BYTES, CACHE_LINE);
    buffer = new long[PAGES * STRIDE];
    ops = simd(twin).forPages(memory);
    int percentage = percentage(marked);
    var random = new SplittableRandom(1);
    for (long offset = 0; offset < memory.byteSize(); offset += Long.BYTES) {
      long mark = random.nextInt(100) < percentage ? -1 : 0;
      int copy = copyOf(offset);
      long buffered = mark == 0 ? ~offset : offset;
      memory.set(JAVA_LONG, offset, offset);
      buffer[copy + SEEN] = buffered;
      buffer[copy + SEEN_MARKS] = mark;
      buffer[copy + WRITTEN] = buffered;
      buffer[copy + WRITTEN_MARKS] = mark;
    }
  }

  @Benchmark
  public boolean validate() {
    for (int page = 0; page < PAGES; page++) {
      long offset = (long) page * PAGE_BYTES;
      int copy = page * STRIDE;
      if (!ops.matches(memory, offset, buffer, copy + SEEN, copy + SEEN_MARKS, PAGE_BYTES)) {
        return false;
      }
    }
    return true;
  }

  @Benchmark
  public void commit() {
    for (int page = 0; page < PAGES; page++) {
      long offset = (long) page * PAGE_BYTES;
      int copy = page * STRIDE;
      ops.writeBack(memory, offset, buffer, copy + WRITTEN, copy + WRITTEN_MARKS, PAGE_BYTES);
    }
  }

  /**
   * Checks that validation notices overwritten memory, and that a commit restores only the marked
   * words.
   */
  @TearDown
  public void checkAndClose() {
    try (Arena _ = arena) {
      boolean right = validate();
      memory.fill((byte) 1);
      long wiped = memory.get(JAVA_LONG, 0);
      right &= !validate();
      commit();
      for (long offset = 0; offset < memory.byteSize(); offset += Long.BYTES) {
        long mark = buffer[copyOf(offset) + WRITTEN_MARKS];
        right &= memory.get(JAVA_LONG, offset) == (mark == 0 ? wiped : offset);
      }
      if (!right) {
        throw new IllegalStateException("the " + twin + " code gave a wrong result");
      }
    }
  }

  private static int copyOf(long offset) {
    return (int) (offset / PAGE_BYTES * STRIDE + offset % PAGE_BYTES / Long.BYTES);
  }

  private static int percentage(String marked) {
    if (!marked.matches("100|[1-9][0-9]?")) {
      throw new IllegalArgumentException("marked must be from 1 to 100, not '" + marked + "'");
    }
    return Integer.parseInt(marked);
  }

  /** Refuses "vector" where Hunch would fall back to the scalar code. */
  private static Simd simd(String twin) {
    return switch (twin) {
      case "scalar" -> new Simd(Choice.OFF);
      case "vector" -> {
        var simd = new Simd(Choice.ON);
        if (simd.whyScalar().isPresent()) {
          throw new IllegalArgumentException(
              "the vector code is not available: " + simd.whyScalar().get());
        }
        yield simd;
      }
      default ->
          throw new IllegalArgumentException("twin must be scalar or vector, not '" + twin + "'");
    };
  }
}
