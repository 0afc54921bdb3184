package dev.hunch.effects;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.Tx;
import dev.hunch.testing.Hunches;
import dev.hunch.testing.LoopFixture;
import java.io.InputStream;
import java.lang.reflect.Constructor;
import java.nio.LongBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Bodies with a {@code Tx} whose effects do not show in their own code have the plain outcome, even
 * where only Hunch arrays are tracked.
 */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class HiddenEffectsTest extends LoopFixture {
  private static final ThreadLocal<Long> OFFSET = ThreadLocal.withInitial(() -> 0L);

  private final long[] cells = new long[COUNT];
  private final LongArray a = LongArray.wrap(cells);

  @AutoClose private final Hunch views = Hunches.throughViews().build();

  private static class Base {
    final long[] counts;

    Base(long[] counts) {
      this.counts = counts;
    }
  }

  private static final class Derived extends Base {
    Derived(long[] counts) {
      super(counts);
    }

    long next() {
      return counts[0]++;
    }
  }

  private void assertCountsInOrder(String cause, IntBody<?> body) throws Exception {
    Report report = views.forRange(0, COUNT, body);

    assertThat(cells).isEqualTo(LongStream.range(0, COUNT).toArray());
    assertThat(report.speculativeIterations()).isZero();
    assertThat(report.reason()).contains(cause);
  }

  @Test
  void aStoreThroughAnInheritedFieldOfANewObject() throws Exception {
    long[] counts = {0};
    assertCountsInOrder("stores to counts", (tx, i) -> a.set(tx, i, new Derived(counts).next()));
  }

  @Test
  void aStoreToAValueOfAMap() throws Exception {
    Map<String, long[]> counts = new HashMap<>(Map.of("a", new long[1]));
    assertCountsInOrder("stores to counts[]", (tx, i) -> a.set(tx, i, counts.get("a")[0]++));
  }

  @Test
  void aReadThatMovesABuffer() throws Exception {
    LongBuffer in = LongBuffer.wrap(LongStream.range(0, COUNT).toArray());
    assertCountsInOrder("LongBuffer.get", (tx, i) -> a.set(tx, i, in.get()));
  }

  @Test
  void aReadOnAnotherThread() throws Exception {
    assertCountsInOrder(
        "CompletableFuture",
        (tx, i) -> {
          a.set(tx, i, i - 1);
          a.set(tx, i, CompletableFuture.supplyAsync(() -> a.get(i) + 1).join());
        });
  }

  @Test
  void aWrappedArrayThatIsReadDirectly() throws Exception {
    assertCountsInOrder(
        "reads cells directly", (tx, i) -> a.set(tx, i, i == 0 ? 0 : cells[i - 1] + 1));
  }

  @Test
  void aWrappedArrayThatIsReadAtTheEndOfALinkedList() throws Exception {
    @SuppressWarnings("ArrayRecordComponent")
    record Link(Link next, long[] cells) {}
    Link list = new Link(new Link(new Link(null, cells), null), null);
    assertCountsInOrder(
        "directly",
        (tx, i) -> {
          Link last = list;
          while (last.next() != null) {
            last = last.next();
          }
          a.set(tx, i, i == 0 ? 0 : last.cells()[i - 1] + 1);
        });
  }

  @Test
  void aForkThatReadsDirectlyWhatItsSiblingWrites() {
    LongArray copy = LongArray.wrap(new long[1]);

    Report report =
        hunch.speculate(tx -> tx.inOrder(t -> a.set(t, 0, 7), t -> copy.set(t, 0, cells[0])));

    assertThat(copy.get(0)).isEqualTo(7);
    assertThat(report.reason()).contains("reads cells directly");
  }

  @Test
  void aClassWhoseFileCannotBeRead() throws Exception {
    byte[] file;
    try (InputStream bytes =
        Counting.class.getResourceAsStream("HiddenEffectsTest$Counting.class")) {
      file = bytes.readAllBytes();
    }
    Class<?> hidden =
        new ClassLoader(getClass().getClassLoader()) {
          Class<?> define() {
            return defineClass(null, file, 0, file.length);
          }

          @Override
          public InputStream getResourceAsStream(String name) {
            return null;
          }
        }.define();
    Constructor<?> constructor = hidden.getDeclaredConstructors()[0];
    constructor.setAccessible(true);

    assertCountsInOrder("cannot be read", (IntBody<?>) constructor.newInstance(a));
  }

  static final class Counting implements IntBody<RuntimeException> {
    private final LongArray out;
    private long count;

    Counting(LongArray out) {
      this.out = out;
    }

    @Override
    public void run(Tx tx, int i) {
      out.set(tx, i, count++);
    }
  }

  @ParameterizedTest
  @MethodSource("dev.hunch.testing.Hunches#protocols")
  void codeAfterIrrevocableRunsOnTheCaller(String protocol) {
    OFFSET.set(5L);
    try (Hunch forced = Hunches.eager().option("hunch.protocol", protocol).build()) {
      assertRanAhead(
          forced.forRange(
              0,
              COUNT,
              (tx, i) -> {
                if (i % 100 == 99) {
                  tx.irrevocable();
                  a.set(tx, i, OFFSET.get());
                } else {
                  a.set(tx, i, 5);
                }
              }));
    } finally {
      OFFSET.remove();
    }
    assertThat(cells).containsOnly(5);
  }

  @Test
  void aRecursionThatOnlyTheCallersStackCanHold() throws Exception {
    FutureTask<Report> loop =
        new FutureTask<>(
            () ->
                hunch.forRange(
                    0, COUNT, (tx, i) -> a.set(tx, i, depth(i % 250 == 249 ? 1_500_000 : 9))));
    new Thread(null, loop, "deep", 1L << 29).start();

    assertRanAhead(loop.get());
    assertThat(LongStream.of(cells).sum()).isEqualTo(4 * 1_500_000 + 9 * (COUNT - 4));
  }

  @Test
  void aLoopThatCannotBeStoppedInAnIterationThatIsNeverReached() {
    LongUnaryOperator halvings =
        value -> {
          long count = 0;
          for (long rest = value; rest != 1; rest /= 2) {
            count++;
          }
          return count;
        };

    Report report =
        views.forRange(
            0,
            COUNT,
            (tx, i) -> {
              a.set(tx, i, halvings.applyAsLong(i < 10 ? 8 : 0));
              if (i == 9) {
                tx.stopAfterThis();
              }
            });

    assertThat(LongStream.of(cells).sum()).isEqualTo(30);
    assertThat(report.reason()).contains("not shown to end");
  }

  @Test
  void aRecursionThatCannotBeStoppedOnAStaleValue() {
    LongBinaryOperator leaves = (stale, levels) -> leavesBelow(levels * stale);
    a.fill(1);
    a.set(0, 0);

    Report report =
        views.forRange(
            0, COUNT - 1, (tx, i) -> a.set(tx, i + 1, leaves.applyAsLong(a.get(tx, i), 100) - 1));

    assertThat(cells).containsOnly(0);
    assertThat(report.reason()).contains("a recursion that is not shown to end");
  }

  private static long leavesBelow(long levels) {
    return levels == 0 ? 1 : leavesBelow(levels - 1) + leavesBelow(levels - 1);
  }

  private static long depth(int levels) {
    return levels == 0 ? 0 : 1 + depth(levels - 1);
  }
}
