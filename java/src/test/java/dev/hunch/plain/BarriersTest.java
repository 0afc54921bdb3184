package dev.hunch.plain;

import static dev.hunch.plain.Data.N;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.Report;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.math.BigDecimal;
import java.nio.Buffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Loops with code that is not known to be safe have the {@code for} loop's outcome, and are told
 * why.
 */
class BarriersTest extends PlainFixture {
  private static final String UNKNOWN = "not known to be safe";
  private static final ThreadLocal<Double> SCALE = ThreadLocal.withInitial(() -> 1.0);

  @Test
  void aStoredException() {
    Throwable[] faults = new Throwable[N];
    assertRunsInOrder("stack trace", _ -> i -> faults[i] = new IllegalStateException());
  }

  private interface Visitor {
    void at(int i);
  }

  private interface Counting extends Visitor {
    List<Integer> SEEN = new ArrayList<>();

    void at(long i);

    @Override
    default void at(int i) {
      SEEN.add(i);
      at((long) i);
    }
  }

  @Test
  void aDefaultMethodInFrontOfALambda() {
    assertRunsInOrder(
        UNKNOWN,
        d -> {
          Visitor visitor = (Counting) i -> d.y[(int) i] = 1;
          return i -> visitor.at(i);
        });
  }

  @Test
  void aValueThatAMapCompares() {
    assertRunsInOrder(
        UNKNOWN, d -> i -> d.y[i] = new HashMap<Integer, Object>().remove(i, d) ? 1 : 0);
  }

  @Test
  void aSubclassOfANumber() {
    final class Noisy extends BigDecimal {
      Noisy(int value) {
        super(value);
      }
    }
    assertRunsInOrder(UNKNOWN, d -> i -> d.y[i] = new Noisy(i).doubleValue());
  }

  @Test
  void aListThatGrowsAtItsFront() {
    assertRunsInOrder(UNKNOWN, d -> i -> d.log.addFirst(i));
  }

  @Test
  void aReadThatChangesItsMap() {
    assertRunsInOrder(
        UNKNOWN,
        d -> {
          Map<Integer, Integer> recent = new LinkedHashMap<>(4, 1, /* accessOrder= */ true);
          IntStream.range(0, N).forEach(i -> recent.put(i, i));
          return i -> d.y[i] = recent.get(d.index[i]);
        });
  }

  @Test
  void aGeneratorOfTheLoops() {
    assertRunsInOrder(
        UNKNOWN,
        d -> {
          SplittableRandom random = new SplittableRandom(1);
          return i -> d.y[i] = random.nextDouble();
        });
  }

  @Test
  void theCallersThreadLocal() {
    SCALE.set(2.0);
    try {
      assertRunsInOrder("ThreadLocal.get", d -> i -> d.y[i] *= SCALE.get());
    } finally {
      SCALE.remove();
    }
  }

  @Test
  void aLockThatTheCallerHolds() {
    synchronized (actual) {
      assertRunsInOrder(
          "takes a lock",
          d ->
              i -> {
                synchronized (d) {
                  d.y[i] = i;
                }
              });
    }
  }

  @Test
  void aSegmentOfAConfinedArena() {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment in = arena.allocateFrom(JAVA_DOUBLE, expected.x);
      assertRunsInOrder("confined", d -> i -> d.y[i] = in.getAtIndex(JAVA_DOUBLE, i));
    }
  }

  @Test
  void aMappedFileThatMayHaveAnotherNameIsNotWrittenAhead(@TempDir Path directory)
      throws IOException {
    Path file = Files.write(directory.resolve("cells"), new byte[8 * N]);
    try (FileChannel channel =
        FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      MappedByteBuffer mapped = channel.map(FileChannel.MapMode.READ_WRITE, 0, 8 * N);
      for (Buffer view : List.of(mapped, mapped.asDoubleBuffer())) {
        MemorySegment out = MemorySegment.ofBuffer(view);
        MemorySegment in =
            MemorySegment.ofBuffer(channel.map(FileChannel.MapMode.READ_ONLY, 0, 8 * N));
        assertRunsInOrder(
            "mapped file",
            _ -> i -> out.setAtIndex(JAVA_DOUBLE, i, in.getAtIndex(JAVA_DOUBLE, i / 2) + i));
      }
    }
  }

  private static final class Unused {
    static final double FACTOR = Double.parseDouble("no number");
  }

  @Test
  void aClassThatThePlainLoopNeverInitialises() {
    assertRunsAhead(d -> i -> d.y[i] = d.x[i] < 0 ? Unused.FACTOR : 1);

    assertThatThrownBy(() -> assertThat(Unused.FACTOR).isZero())
        .isInstanceOf(ExceptionInInitializerError.class);
  }

  private static final class Late {
    static final Thread INITIALISER = Thread.currentThread();
    static final double FACTOR = Double.parseDouble("3");
  }

  @Test
  void aClassThatTheLoopInitialisesIsInitialisedByTheCaller() {
    double[] y = new double[100_000];

    Report report = hunch.forEach(0, y.length, i -> y[i] = i < 100 ? 3 : Late.FACTOR);

    assertThat(y).containsOnly(3);
    assertThat(Late.INITIALISER).isSameAs(Thread.currentThread());
    assertThat(report.speculativeIterations()).as("once it is ready: %s", report).isPositive();
  }
}
