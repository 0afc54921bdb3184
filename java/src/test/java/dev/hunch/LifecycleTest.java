package dev.hunch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.hunch.testing.LoopFixture;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Callers' threads, interrupts and {@code close()}. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LifecycleTest extends LoopFixture {
  private final LongArray input = LongArray.copyOf(arena, LongStream.range(0, COUNT).toArray());

  @ParameterizedTest(name = "virtual: {0}")
  @ValueSource(booleans = {false, true})
  void loopsOfSeveralThreadsShareAnArrayThatTheyRead(boolean virtual) throws Exception {
    List<Callable<Report>> loops = new ArrayList<>();
    for (int factor = 0; factor < 24; factor++) {
      int own = factor;
      loops.add(() -> scale(own));
    }
    long ranAhead = 0;

    try (ExecutorService callers =
        virtual ? Executors.newVirtualThreadPerTaskExecutor() : Executors.newFixedThreadPool(6)) {
      for (Future<Report> loop : callers.invokeAll(loops)) {
        ranAhead += loop.get().speculativeIterations();
      }
    }

    assertThat(ranAhead).isPositive();
  }

  @Test
  void anInterruptNeitherCutsALoopShortNorIsLost() {
    Thread.currentThread().interrupt();

    Report report = scale(3);

    assertThat(Thread.interrupted()).isTrue();
    assertRanAhead(report);
  }

  @Test
  void anInterruptInMidLoopSurvivesItAndClose() {
    Thread caller = Thread.currentThread();

    Report report =
        hunch.forRange(
            0,
            COUNT,
            (tx, i) -> {
              if (i == AHEAD) {
                tx.onCommit(caller::interrupt);
              }
              input.set(tx, i, -1);
            });
    hunch.close();

    assertThat(Thread.interrupted()).isTrue();
    assertRanAhead(report);
    assertThat(input.toArray()).containsOnly(-1);
  }

  @Test
  void closeEndsTheDaemonWorkersAndRefusesLaterLoops() {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    assertRanAhead(scale(2));
    Set<Thread> workers = new HashSet<>(Thread.getAllStackTraces().keySet());
    workers.removeIf(t -> before.contains(t) || !t.getName().startsWith("hunch-worker"));

    hunch.close();
    hunch.close();

    assertThat(workers).isNotEmpty().allMatch(Thread::isDaemon).noneMatch(Thread::isAlive);
    assertThatIllegalStateException().isThrownBy(() -> scale(2)).withMessageContaining("closed");
  }

  @Test
  void closeWaitsForARunningLoop() throws Exception {
    CompletableFuture<Void> inLoop = new CompletableFuture<>();
    CompletableFuture<Void> resume = new CompletableFuture<>();
    IntBody<RuntimeException> body =
        (tx, i) -> {
          if (i == AHEAD) {
            tx.irrevocable();
            inLoop.complete(null);
            resume.join();
          }
          hunch.forRange(0, 1, (inner, _) -> input.set(inner, i, -1));
        };

    try (ExecutorService threads = Executors.newFixedThreadPool(2)) {
      Future<Report> loop = threads.submit(() -> hunch.forRange(0, COUNT, body));
      inLoop.join();
      Future<long[]> afterClose =
          threads.submit(
              () -> {
                hunch.close();
                return input.toArray();
              });
      awaitRefusal();
      boolean closedTooSoon = afterClose.isDone();
      resume.complete(null);

      assertThat(closedTooSoon).isFalse();
      assertThat(afterClose.get()).containsOnly(-1);
      assertRanAhead(loop.get());
    }
  }

  @Test
  void aBodyCannotClose() {
    assertThatIllegalStateException()
        .isThrownBy(() -> hunch.forRange(0, COUNT, (_, _) -> hunch.close()))
        .withMessageContaining("close()");

    assertRanAhead(scale(2));
  }

  @Test
  void closingTheSharedInstanceDoesNothing() {
    Hunch shared = Hunch.shared();

    shared.close();

    assertThat(Hunch.shared()).isSameAs(shared);
    assertThat(shared.forRange(0, 5, (_, _) -> {}).iterations()).isEqualTo(5);
  }

  private void awaitRefusal() {
    try {
      while (true) {
        hunch.forRange(0, 0, (_, _) -> {});
        Thread.onSpinWait();
      }
    } catch (IllegalStateException closing) {
      assertThat(closing).hasMessageContaining("closed");
    }
  }

  private Report scale(int factor) {
    LongArray output = LongArray.allocate(arena, COUNT);
    Report report =
        hunch.forRange(0, COUNT, (tx, i) -> output.set(tx, i, factor * input.get(tx, i)));
    assertThat(output.toArray())
        .isEqualTo(LongStream.range(0, COUNT).map(i -> factor * i).toArray());
    return report;
  }
}
