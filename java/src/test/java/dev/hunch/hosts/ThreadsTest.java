package dev.hunch.hosts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.hunch.Hunch;
import dev.hunch.LongArray;
import dev.hunch.hazards.Jdk;
import dev.hunch.testing.Hunches;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Callers of every kind meet no overflow or deadlock that the plain loop would not. */
@Timeout(60)
class ThreadsTest {
  private static final int N = 512;
  private static final long SUM = (long) N * (N - 1) / 2;

  @TempDir Path directory;

  /** Runs a loop of each kind, and returns how many iterations ran ahead. */
  private static long runAllKinds(Hunch hunch) {
    long[] cells = new long[N];
    long[] sum = {0};
    LongArray total = LongArray.wrap(new long[2]);
    long ahead =
        hunch.forEach(0, N, i -> cells[i] = i).speculativeIterations()
            + hunch.forEach(0, N, i -> sum[0] += cells[i]).speculativeIterations()
            + hunch.forRange(0, N, (tx, i) -> total.add(tx, 0, i)).speculativeIterations();
    hunch.speculate(tx -> tx.inOrder(one -> total.add(one, 0, 1), two -> total.add(two, 1, 1)));
    if (sum[0] != SUM || total.get(0) != SUM + 1 || total.get(1) != 1) {
      throw new AssertionError("wrong sums");
    }
    return ahead;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void manyCallersInAPoolOfOneOrOnVirtualThreads(boolean virtual) throws Exception {
    try (Hunch hunch = Hunches.eager().build();
        ExecutorService callers =
            virtual ? Executors.newVirtualThreadPerTaskExecutor() : new ForkJoinPool(1)) {
      List<Future<Long>> calls = new ArrayList<>();
      for (int call = 0; call < 8; call++) {
        calls.add(callers.submit(() -> runAllKinds(hunch)));
      }
      long ahead = 0;
      for (Future<Long> call : calls) {
        ahead += call.get();
      }
      assertThat(ahead).isPositive();
    }
  }

  /** The common pool's threads lose their thread-locals whenever they are idle. */
  @Test
  void aBlockOnAThreadWhoseThreadLocalsWereErased() throws Exception {
    LongArray cells = LongArray.wrap(new long[1]);
    ThreadLocal<Boolean> mark = ThreadLocal.withInitial(() -> false);
    try (Hunch hunch = Hunches.eager().build();
        ForkJoinPool callers =
            new ForkJoinPool(
                1, pool -> new ForkJoinWorkerThread(null, pool, false) {}, null, false)) {
      Runnable undone =
          () ->
              assertThatThrownBy(
                      () ->
                          hunch.atomically(
                              _ -> {
                                cells.set(0, 1);
                                throw new ArithmeticException();
                              }))
                  .isInstanceOf(ArithmeticException.class);
      for (int erasures = 0; erasures < 4; Thread.sleep(1)) {
        var wasErased =
            new FutureTask<>(
                () -> {
                  undone.run();
                  boolean isMarked = mark.get();
                  mark.set(true);
                  return !isMarked;
                });
        callers.execute(wasErased);
        erasures += wasErased.get() ? 1 : 0;
      }
    }

    assertThat(cells.get(0)).isZero();
  }

  private static int descend(int depth) {
    return depth == 0 ? 0 : 1 + descend(depth - 1);
  }

  @Test
  void anUnorderedIterationThatOnlyTheCallersStackCanHold() throws Exception {
    int depth = 3_000_000;
    LongArray depths = LongArray.wrap(new long[4]);
    try (Hunch hunch = Hunches.eager().option("hunch.chunk", "1").build()) {
      var loop =
          new FutureTask<>(
              () -> hunch.forRangeUnordered(0, 4, (tx, i) -> depths.add(tx, i, descend(depth))));
      Thread.ofPlatform().stackSize(1L << 30).start(loop);

      assertThat(loop.get().iterations()).isEqualTo(4);
      assertThat(depths.toArray()).containsOnly(depth);
    }
  }

  @Test
  void anIrrevocableIterationThatOverflowsAWorkersStackIsNotRunAgain() {
    Thread caller = Thread.currentThread();
    int[] runs = new int[2];
    boolean[] metWorker = {false};
    Throwable thrown = null;
    try (Hunch hunch = Hunches.eager().option("hunch.chunk", "1").build()) {
      while (!metWorker[0]) {
        Arrays.fill(runs, 0);
        thrown =
            catchThrowable(
                () ->
                    hunch.forRangeUnordered(
                        0,
                        runs.length,
                        (tx, i) -> {
                          tx.irrevocable();
                          runs[i]++;
                          if (!caller.equals(Thread.currentThread())) {
                            metWorker[0] = true;
                            throw new StackOverflowError();
                          }
                        }));
      }
    }

    assertThat(runs).doesNotContain(2);
    assertThat(thrown).isInstanceOf(StackOverflowError.class);
  }

  /** Calls loops from the smallest stack that the JVM gives, and then from an ordinary one. */
  static final class SmallStack {
    public static void main(String[] arguments) throws Exception {
      var loops =
          new FutureTask<>(
              () -> {
                for (long end = System.nanoTime() + 2_000_000_000L; System.nanoTime() < end; ) {
                  runAllKinds(Hunch.shared());
                }
                return "ran";
              });
      Thread.ofPlatform().stackSize(1).start(loops);
      System.out.println(loops.get() + " " + (runAllKinds(Hunches.eager().build()) > 0));
    }
  }

  @Test
  void theSmallestStack() throws Exception {
    String path = Jdk.LIBRARY + File.pathSeparator + Jdk.locationOf(ThreadsTest.class);

    assertThat(Jdk.java(directory, "-cp", path, SmallStack.class.getName()).strip())
        .isEqualTo("ran true");
  }
}
