package dev.hunch.plain;

import static dev.hunch.plain.Data.N;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.IntAction;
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
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Loops that must not run ahead have the {@code for} loop's outcome, and are told why. */
class DependentTest extends PlainFixture {
  private static final String SHARED_CELL = "another iteration may";
  private static final String UNKNOWN = "not known to be safe";
  private static final ThreadLocal<Double> SCALE = ThreadLocal.withInitial(() -> 1.0);

  private static class Holder {
    final double[] cells;

    Holder(double[] cells) {
      this.cells = cells;
    }

    void touch(int i) {
      cells[i] += 1;
    }
  }

  private static final class Smearing extends Holder {
    Smearing(double[] cells) {
      super(cells);
    }

    @Override
    void touch(int i) {
      cells[i + 1] += cells[i];
    }
  }

  @Test
  void aRecurrence() {
    assertRunsInOrder(SHARED_CELL, d -> i -> d.y[i + 1] = d.y[i] / 2);
  }

  @Test
  void aSumInAField() {
    assertRunsInOrder("writes total", d -> i -> d.total += d.x[i]);
  }

  @Test
  void aScatter() {
    assertRunsInOrder(SHARED_CELL, d -> i -> d.y[d.index[i]] += i);
  }

  @Test
  void rowsThatOverlapByOneCell() {
    assertRunsInOrder(
        SHARED_CELL,
        d ->
            i -> {
              for (int j = 0; j <= 3; j++) {
                d.flat[3 * i + j] = i;
              }
            });
  }

  @Test
  void aStrideThatDoesNotDivideItsRow() {
    assertRunsInOrder(
        SHARED_CELL,
        d ->
            i -> {
              for (int k = 5 * i; k < 5 * i + 5; k += 3) {
                d.flat[k + 2] += d.flat[k];
              }
            });
  }

  @Test
  void columnsThatComeRoundAgain() {
    assertRunsInOrder(
        SHARED_CELL,
        d ->
            i -> {
              for (int j = 0; j < 3; j++) {
                d.flat[j * (N - 1) + i] = i;
              }
            });
  }

  @Test
  void columnsOfALoopThatMayThrow() {
    assertRunsInOrder(
        "by columns",
        d ->
            i -> {
              for (int j = 0; j < 3; j++) {
                d.flat[j * N + i] = d.x[d.index[i]];
              }
            });
  }

  @Test
  void aStoredException() {
    Throwable[] faults = new Throwable[N];
    assertRunsInOrder("stack trace", _ -> i -> faults[i] = new IllegalStateException());
  }

  @Test
  void anIndexThatWraps() {
    assertRunsInOrder(SHARED_CELL, d -> i -> d.flat[(i * (1 << 30)) >>> 30] = i);
  }

  @Test
  void twoFieldsThatHoldOneArrayFromTheThirdCallOn() {
    Shape shift = d -> i -> d.y[i + 1] = d.x[i] + 1;
    assertRunsAhead(shift);
    assertRunsAhead(shift);
    expected.x = expected.y;
    actual.x = actual.y;

    assertRunsInOrder("through x", shift);
  }

  @Test
  void aStrideThatShrinksBetweenCalls() {
    Shape pairs = d -> i -> d.flat[i * d.width] = d.flat[i * d.width + 1] = i;
    assertRunsAhead(pairs);
    expected.width = 1;
    actual.width = 1;

    assertRunsInOrder(SHARED_CELL, pairs);
  }

  @Test
  void aRowThatAppearsTwice() {
    Shape scale = d -> i -> d.rows[i][0] = d.rows[i][0] / 3 + i;
    assertRunsAhead(scale);
    expected.rows[N - 1] = expected.rows[2];
    actual.rows[N - 1] = actual.rows[2];

    assertRunsInOrder(SHARED_CELL, scale);
  }

  @Test
  void aRowThatIsAlsoAnInput() {
    assertRunsInOrder(
        "through x",
        d -> {
          d.x = d.rows[N / 2];
          return i -> d.rows[i][0] += d.x[0];
        });
  }

  @Test
  void anObjectThatAppearsTwice() {
    assertRunsInOrder(
        "writes position",
        d -> {
          d.particles[N - 1] = d.particles[0];
          return i -> d.particles[i].position = d.particles[i].position / 2 + i;
        });
  }

  @Test
  void aSegmentThatLiesOverAnArray() {
    assertRunsInOrder(
        SHARED_CELL,
        d -> {
          MemorySegment hidden = MemorySegment.ofArray(d.y).asReadOnly();
          return i -> d.y[i + 1] = hidden.getAtIndex(JAVA_DOUBLE, i) + 1;
        });
  }

  @Test
  void slicesThatOverlapByHalfACell() {
    assertRunsInOrder(
        SHARED_CELL,
        d -> {
          MemorySegment later = d.structs.asSlice(4);
          return i -> later.set(JAVA_LONG_UNALIGNED, 8L * i, d.structs.get(JAVA_LONG, 8L * i) + 1);
        });
  }

  @Test
  void aReferenceThatTheIterationReplacesAndThenFollows() {
    assertRunsInOrder(
        SHARED_CELL,
        d ->
            i -> {
              d.rows[i] = d.y;
              d.rows[i][0] += i;
            });
  }

  @Test
  void aSharedArrayThatGoesThroughObjectsOfTheIterationsOwn() {
    assertRunsInOrder(
        SHARED_CELL,
        d ->
            i -> {
              List<Holder> own = new ArrayList<>();
              own.add(new Smearing(i == 0 ? new double[2] : d.y));
              own.getFirst().touch(i);
            });
  }

  @Test
  void aReceiverOfANewClassInALaterCall() {
    Function<Holder, IntAction<?>> touching = holder -> i -> holder.touch(i);
    assertRunsAhead(d -> touching.apply(new Holder(d.y)));
    assertRunsInOrder(SHARED_CELL, d -> touching.apply(new Smearing(d.y)));
    assertRunsAhead(d -> touching.apply(new Holder(d.y)));
  }

  @Test
  void aHolderChosenByAnIndexThatWraps() {
    assertRunsInOrder(
        SHARED_CELL,
        d -> {
          d.particles[1].hits = 1;
          return i -> d.y[i + d.particles[(d.width * 1_103_515_245) & 1].hits] = d.y[i] + 1;
        });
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
  void aListThatGrows() {
    assertRunsInOrder(UNKNOWN, d -> i -> d.log.add(i));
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
  void aMappedFileIsNeverWrittenAhead(@TempDir Path directory) throws IOException {
    Path file = Files.write(directory.resolve("cells"), new byte[8 * N]);
    try (FileChannel channel =
        FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      MappedByteBuffer mapped = channel.map(FileChannel.MapMode.READ_WRITE, 0, 8 * N);
      for (Buffer view : List.of(mapped, mapped.asDoubleBuffer())) {
        MemorySegment out = MemorySegment.ofBuffer(view);
        assertRunsInOrder("mapped file", _ -> i -> out.setAtIndex(JAVA_DOUBLE, i, i));
      }
    }
  }

  private static final class Unused {
    static final double FACTOR = Double.parseDouble("no number");
  }

  @Test
  void aClassThatThePlainLoopNeverInitialises() {
    assertRunsInOrder("static initialiser", d -> i -> d.y[i] = d.x[i] < 0 ? Unused.FACTOR : 1);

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
