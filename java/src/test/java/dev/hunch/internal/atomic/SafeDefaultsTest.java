package dev.hunch.internal.atomic;

import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.AtomicStats;
import dev.hunch.Block;
import dev.hunch.Hunch;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.Tx;
import dev.hunch.internal.settings.AtomicSettings.AlgorithmName;
import dev.hunch.testing.Hunches;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What blocks promise when nothing is trusted. */
@ParameterizedClass
@EnumSource(AlgorithmName.class)
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SafeDefaultsTest {
  private static final int N = 4000;

  @Parameter AlgorithmName algorithm;

  private final LongArray cells = LongArray.wrap(new long[2]);
  private final List<Long> seen = new ArrayList<>();
  private Hunch hunch;
  private AtomicStats before;
  private LongUnaryOperator step;

  private Hunch.Builder under(Hunch.Builder builder) {
    return builder.option("hunch.atomic", algorithm.name().replace('_', '-'));
  }

  @BeforeEach
  void open() {
    hunch = under(Hunches.eager()).build();
    before = AtomicStats.total();
  }

  @AfterEach
  void close() {
    hunch.close();
  }

  private long serialRuns() {
    return AtomicStats.total().minus(before).serialRuns();
  }

  private static void onTwoThreads(Runnable work) {
    var other = CompletableFuture.runAsync(work, Thread.ofPlatform()::start);
    work.run();
    other.join();
  }

  @Test
  void anEffectOutsideHunchMemoryHappensOnceFromTheFirstBlockOn() {
    try (Hunch ordinary = under(Hunch.builder()).build()) {
      onTwoThreads(
          () -> {
            for (int i = 0; i < N; i++) {
              ordinary.atomically(
                  tx -> {
                    seen.add(cells.get(tx, 0));
                    cells.add(tx, 0, 1);
                  });
            }
          });
    }

    assertThat(seen).hasSize(2 * N).isSorted().doesNotHaveDuplicates();
    assertThat(serialRuns()).isEqualTo(2 * N);
  }

  @Test
  void aCleanBlockStopsRunningSeriallyByItself() {
    try (Hunch ordinary = under(Hunch.builder().threads(1)).build()) {
      // A class, since a lambda would keep the entry that it got under the last algorithm.
      record Increment(LongArray cells) implements Block<RuntimeException> {
        @Override
        public void run(Tx tx) {
          cells.add(tx, 0, 1);
        }
      }
      long blocks = 0;
      for (; serialRuns() == blocks; blocks++) {
        ordinary.atomically(new Increment(cells));
      }
      assertThat(cells.get(0)).isEqualTo(blocks).isGreaterThan(1);
    }
  }

  @Test
  void aBlockThatOnlyThrowsAndLeavesActionsIsClean() {
    Report report =
        hunch.forRangeUnordered(
            0,
            N,
            (tx, i) -> {
              if (cells.get(tx, 1) > 0) {
                throw new IllegalStateException("overdrawn by " + i);
              }
              cells.add(tx, 0, 1);
              tx.onCommit(Thread::onSpinWait);
            });

    assertThat(report.speculativeIterations()).isPositive();
    assertThat(cells.get(0)).isEqualTo(N);
  }

  @Test
  void anUnorderedLoopWithAnEffectRunsOnTheCallerAndSaysWhy() {
    long[] count = {0};
    Report report =
        hunch.forRangeUnordered(0, N, (tx, _) -> cells.set(tx, 0, cells.get(tx, 0) + ++count[0]));

    assertThat(cells.get(0)).isEqualTo(N * (N + 1L) / 2);
    assertThat(report.iterations()).isEqualTo(N);
    assertThat(report.speculativeIterations()).isZero();
    assertThat(report.reason()).contains("SafeDefaultsTest.java", "stores to count");
  }

  private record Doubling() implements LongUnaryOperator {
    @Override
    public long applyAsLong(long value) {
      return 2 * value;
    }
  }

  private record Logging(List<Long> log) implements LongUnaryOperator {
    @Override
    public long applyAsLong(long value) {
      log.add(value);
      return value;
    }
  }

  @Test
  void theVerdictFollowsTheObjectsThatABlockCalls() {
    List<Long> serial = new ArrayList<>();
    for (LongUnaryOperator each : List.of(new Doubling(), new Logging(seen), new Doubling())) {
      step = each;
      hunch.atomically(tx -> cells.set(tx, 0, step.applyAsLong(cells.get(tx, 0) + 1)));
      serial.add(serialRuns());
    }

    assertThat(serial).containsExactly(0L, 1L, 1L);
    assertThat(seen).containsExactly(3L);
  }

  @Test
  void theVerdictOnAnUnorderedLoopFollowsWhatAnotherBlockChanges() {
    step = new Doubling();
    Runnable swap = () -> hunch.atomically(_ -> step = new Logging(seen));
    Runnable swapOnAnotherThread = () -> CompletableFuture.runAsync(swap).join();
    try (Hunch alone = under(Hunches.eager().threads(1)).build()) {
      alone.forRangeUnordered(
          0,
          8,
          (tx, i) -> {
            cells.set(tx, 0, step.applyAsLong(i));
            if (i == 4) {
              tx.onCommit(swapOnAnotherThread);
            }
          });
    }

    assertThat(seen).containsExactly(5L, 6L, 7L);
    assertThat(serialRuns()).isEqualTo(1 + seen.size());
  }

  @Test
  void aBlockThatReadsDirectlyWhatItWritesThroughAWrapperSeesItsWrite() {
    long[] raw = new long[1];
    LongArray wrapper = LongArray.wrap(raw);
    long read =
        hunch.atomicallyGet(
            tx -> {
              wrapper.set(tx, 0, 5);
              return raw[0];
            });

    assertThat(read).isEqualTo(5);
  }

  @Test
  void eachBlockOfAClassIsCheckedForSuchReads() {
    long[] raw = new long[1];
    MemorySegment segment = Arena.ofAuto().allocate(Long.BYTES, Long.BYTES);
    for (LongArray written : List.of(cells, LongArray.wrap(raw), LongArray.wrap(segment))) {
      seen.add(
          hunch.atomicallyGet(
              tx -> {
                written.set(tx, 0, 5);
                return raw[0];
              }));
      seen.add(
          hunch.atomicallyGet(
              tx -> {
                written.set(tx, 0, 7);
                return segment.get(JAVA_LONG, 0);
              }));
    }

    assertThat(seen).containsExactly(0L, 0L, 5L, 0L, 7L, 7L);
    assertThat(serialRuns()).isEqualTo(2);
  }

  @Test
  void eachCallOfAnUnorderedLoopIsCheckedForSuchReads() {
    long[] raw = new long[1];
    List<Report> reports = new ArrayList<>();
    for (LongArray written : List.of(cells, LongArray.wrap(raw))) {
      reports.add(hunch.forRangeUnordered(0, N, (tx, _) -> written.set(tx, 0, raw[0] + 1)));
    }

    assertThat(raw).containsExactly(N);
    assertThat(reports.getFirst().speculativeIterations()).isPositive();
    assertThat(reports.getLast().reason()).contains("read it through the wrapper");
  }

  @Test
  void aBlockInALoopIsAtomicAgainstOtherThreads() throws Exception {
    AtomicBoolean done = new AtomicBoolean();
    long[] others = {0};
    var other =
        CompletableFuture.runAsync(
            () -> {
              for (; !done.get(); others[0]++) {
                hunch.atomically(tx -> cells.set(tx, 0, cells.get(tx, 0) + 1));
              }
            },
            Thread.ofPlatform()::start);
    while (cells.get(0) == 0 && !other.isDone()) {
      Thread.sleep(1);
    }
    long ahead = 0;
    try (Hunch viewing = under(Hunches.throughViews()).build()) {
      for (Hunch looping : List.of(hunch, viewing)) {
        ahead +=
            looping
                .forRange(
                    0,
                    N,
                    (tx, i) -> {
                      cells.add(tx, 1, 1);
                      if (i % 100 > 50) {
                        hunch.atomically(inner -> cells.set(inner, 0, cells.get(inner, 0) + 1));
                      }
                    })
                .speculativeIterations();
      }
    } finally {
      done.set(true);
    }
    other.join();

    assertThat(cells.toArray()).containsExactly(others[0] + 2 * 49 * N / 100, 2 * N);
    assertThat(ahead).isPositive();
  }

  @Test
  void moreActionsMayWaitThanThereAreDescriptors() {
    int blocks = 300;
    CountDownLatch allCommitted = new CountDownLatch(blocks);
    Runnable wait =
        () -> {
          allCommitted.countDown();
          try {
            allCommitted.await();
          } catch (InterruptedException e) {
            throw new AssertionError(e);
          }
        };
    try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
      for (int i = 0; i < blocks; i++) {
        threads.execute(() -> hunch.atomically(tx -> tx.onCommit(wait)));
      }
    }

    assertThat(allCommitted.getCount()).isZero();
  }
}
