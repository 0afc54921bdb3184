package dev.hunch.hazards;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.ByteArray;
import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.internal.run.views.EverySetup;
import dev.hunch.internal.run.views.Setup;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;

/** Small loops of the kinds that have gone wrong in other parallel libraries. */
class KnownCasesTest {
  private static final int N = 1000;

  private final long[] cells = new long[N];
  private final LongArray a = LongArray.wrap(cells);

  @EverySetup
  void walkingAListThatEarlierIterationsRewire(Setup setup) throws Exception {
    // Each node points to itself until it is linked in, so a walk that starts early never ends.
    int nodes = 200;
    IntArray next = IntArray.wrap(IntStream.range(0, nodes).toArray());
    try (Hunch hunch = setup.hunch(3, 8)) {
      Report report =
          hunch.forRange(
              0,
              nodes,
              (tx, i) -> {
                next.set(tx, i, i - 1);
                long length = 0;
                for (int node = i; node >= 0; node = next.get(tx, node)) {
                  length++;
                }
                a.set(tx, i, length);
              });
      assertThat(cells).startsWith(LongStream.rangeClosed(1, nodes).toArray());
      assertThat(report.squashes()).isPositive();
    }
  }

  @EverySetup
  void addingOnlyNegativeZero(Setup setup) throws Exception {
    double[] zeros = new double[N];
    Arrays.fill(zeros, -0.0);
    DoubleArray sums = DoubleArray.wrap(zeros.clone());
    runAhead(
        setup,
        2,
        (tx, i) -> {
          sums.add(tx, i & -2, -0.0);
          sums.addRelaxed(tx, i | 1, -0.0);
        });

    assertThat(sums.toArray()).isEqualTo(zeros);
  }

  @EverySetup
  void aSumThatCancelsAtEveryThreadCount(Setup setup) throws Exception {
    double[] terms = {1e16, 1, -1e16};
    double expected = 0;
    for (int i = 0; i < N; i++) {
      expected += terms[i % 3];
      expected += terms[(i + 1) % 3] / 3;
    }
    for (int threads : new int[] {2, 3, 8}) {
      DoubleArray sum = DoubleArray.wrap(new double[1]);
      try (Hunch hunch = setup.hunch(threads, 7)) {
        Report report =
            hunch.forRange(
                0,
                N,
                (tx, i) -> {
                  sum.add(tx, 0, terms[i % 3]);
                  sum.add(tx, 0, terms[(i + 1) % 3] / 3);
                });
        assertThat(report.speculativeIterations() + report.squashes()).isPositive();
      }
      assertThat(sum.toArray()).isEqualTo(new double[] {expected});
    }
  }

  @EverySetup
  void theEarlierOfTwoExceptionsWinsThoughTheLaterIsThrownFirst(Setup setup) {
    CountDownLatch laterThrown = new CountDownLatch(1);
    try (Hunch hunch = setup.hunch(2, 300)) {
      assertThatThrownBy(
              () ->
                  hunch.forRange(
                      0,
                      N,
                      (tx, i) -> {
                        a.set(tx, i, 1);
                        if (i == 900) {
                          laterThrown.countDown();
                          throw new IOException("900");
                        } else if (i == 40) {
                          laterThrown.await();
                          throw new IOException("40");
                        }
                      }))
          .isExactlyInstanceOf(IOException.class)
          .hasMessage("40");
    }
    assertThat(Arrays.copyOfRange(cells, 0, 41)).containsOnly(1);
    assertThat(Arrays.copyOfRange(cells, 41, N)).containsOnly(0);
  }

  @EverySetup
  void aBodyThatCallsAParallelStream(Setup setup) throws Exception {
    runAhead(setup, 2, (tx, i) -> a.set(tx, i, LongStream.range(0, i).parallel().sum()));
    assertThat(cells).isEqualTo(LongStream.range(0, N).map(i -> i * (i - 1) / 2).toArray());
  }

  @EverySetup
  void aBodyThatCallsAnotherLoop(Setup setup) throws Exception {
    runAhead(setup, 2, (_, i) -> Hunch.shared().forRange(0, 5, (tx, k) -> a.add(tx, i, k)));
    assertThat(cells).containsOnly(10);
  }

  @EverySetup
  void farMoreThreadsThanCores(Setup setup) throws Exception {
    runAhead(setup, 64, (tx, i) -> a.set(tx, i, a.get(tx, i) + 1));
    assertThat(cells).containsOnly(1);
  }

  @EverySetup
  void twoLoopsAtOnceShareAnArrayThatTheyOnlyRead(Setup setup) {
    a.fill(3);
    CountDownLatch bothRunning = new CountDownLatch(2);
    try (Hunch hunch = setup.hunch(4, 8)) {
      var other =
          CompletableFuture.supplyAsync(
              () -> copyA(hunch, bothRunning), task -> new Thread(task).start());
      assertThat(copyA(hunch, bothRunning) + other.join()).as("run ahead").isPositive();
    }
  }

  /** Returns how many iterations ran ahead. */
  private long copyA(Hunch hunch, CountDownLatch bothRunning) {
    LongArray out = LongArray.wrap(new long[N]);
    try {
      Report report =
          hunch.forRange(
              0,
              N,
              (tx, i) -> {
                if (i == 0) {
                  bothRunning.countDown();
                  bothRunning.await();
                }
                out.set(tx, i, a.get(tx, i));
              });
      assertThat(out.toArray()).containsOnly(3);
      return report.speculativeIterations();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  @EverySetup
  @SuppressWarnings("MustBeClosedChecker") // Closing it too early is the point.
  void anotherThreadClosesTheArenaInMidLoop(Setup setup) {
    Arena arena = Arena.ofShared();
    LongArray doomed = LongArray.allocate(arena, N);
    Thread caller = Thread.currentThread();
    AtomicBoolean shared = new AtomicBoolean();
    Thread closer = new Thread(arena::close);
    try (Hunch hunch = setup.hunch(2, 8)) {
      assertThatThrownBy(
              () ->
                  hunch.repeat(
                      (tx, i) -> {
                        if (!Thread.currentThread().equals(caller)) {
                          shared.set(true);
                        }
                        doomed.set(tx, i % N, doomed.get(tx, i % N) + 1);
                        if (i == N) {
                          tx.onCommit(closer::start);
                        }
                      }))
          .isInstanceOf(IllegalStateException.class)
          .hasMessageContaining("closed");
    }
    assertThat(shared).isTrue();
  }

  @EverySetup
  void anIndexBeyondTheRangeOfInt(Setup setup, @TempDir Path directory) throws Exception {
    long far = (1L << 31) + 8;
    try (Arena arena = Arena.ofShared();
        FileChannel file =
            FileChannel.open(
                directory.resolve("sparse"),
                StandardOpenOption.CREATE_NEW,
                StandardOpenOption.SPARSE,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE)) {
      ByteArray big = ByteArray.wrap(file.map(FileChannel.MapMode.READ_WRITE, 0, far + N, arena));
      runAhead(setup, 2, (tx, i) -> big.set(tx, far + i, (byte) (big.get(tx, far + i) + 1)));
      byte[] seen = new byte[N];
      big.copyTo(far, seen, 0, N);
      assertThat(seen).containsOnly(1);
      big.copyTo(0, seen, 0, N);
      assertThat(seen).containsOnly(0);
    }
  }

  private static void runAhead(Setup setup, int threads, IntBody<?> body) throws Exception {
    try (Hunch hunch = setup.hunch(threads, 8)) {
      assertThat(hunch.forRange(0, N, body).speculativeIterations()).isPositive();
    }
  }
}
