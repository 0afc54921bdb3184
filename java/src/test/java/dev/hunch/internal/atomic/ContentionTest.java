package dev.hunch.internal.atomic;

import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.AtomicStats;
import dev.hunch.Block;
import dev.hunch.Hunch;
import dev.hunch.LongArray;
import dev.hunch.TxHeap;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Threads that run freely. Each test goes on until blocks have really collided. */
class ContentionTest {
  private static final int THREADS = 3;
  private static final int LEAST_BLOCKS = 1000;
  private static final int LEAST_RETRIES = 20;

  private final Arena arena = Arena.ofAuto();
  private final LongArray accounts = LongArray.copyOf(arena, new long[] {100, 0, 0, 0});

  @EveryAlgorithm
  void balancesKeepTheirTotalDuringTransfers(AtomicSetup setup) {
    try (Hunch hunch = setup.builder().build()) {
      contend(random -> transfer(hunch, random));
    }
    assertThat(Arrays.stream(accounts.toArray()).sum()).isEqualTo(100);
  }

  @EveryAlgorithm
  void instancesWithDifferentAlgorithmsShareOneDomain(AtomicSetup setup) {
    try (Hunch one = setup.builder().build();
        Hunch other = setup.rival().builder().build()) {
      contend(random -> transfer(random.nextInt(8) == 0 ? other : one, random));
    }
    assertThat(Arrays.stream(accounts.toArray()).sum()).isEqualTo(100);
  }

  /** Cell 0 points at the one live node, which holds a count. */
  @EveryAlgorithm
  void aNodeIsReplacedOverAndOverInAHeapWithRoomForTwo(AtomicSetup setup) {
    TxHeap heap = TxHeap.allocate(arena, 16);
    LongArray root = LongArray.allocate(arena, 1);
    try (Hunch hunch = setup.builder().build()) {
      hunch.atomically(tx -> root.set(tx, 0, heap.malloc(tx, 8)));
      Block<RuntimeException> replace =
          tx -> {
            long old = root.get(tx, 0);
            long node = heap.malloc(tx, 8);
            heap.memory().set(tx, JAVA_LONG, node, heap.memory().get(tx, JAVA_LONG, old) + 1);
            heap.free(tx, old);
            root.set(tx, 0, node);
          };

      long blocks = contend(_ -> hunch.atomically(replace));

      assertThat(heap.memory().segment().get(JAVA_LONG, root.get(0))).isEqualTo(blocks);
    }
  }

  private void transfer(Hunch hunch, SplittableRandom random) {
    int from = random.nextInt(4);
    int to = random.nextInt(4);
    boolean yields = random.nextInt(50) == 0;
    hunch.atomically(
        tx -> {
          long total = accounts.get(tx, 0) + accounts.get(tx, 1);
          if (yields) {
            // So that blocks overlap even on one core.
            LockSupport.parkNanos(1);
          }
          assertThat(total + accounts.get(tx, 2) + accounts.get(tx, 3)).isEqualTo(100);
          accounts.set(tx, from, accounts.get(tx, from) - 1);
          accounts.add(tx, to, 1);
        });
  }

  /** Returns how often the task ran. */
  private static long contend(Consumer<SplittableRandom> task) {
    AtomicStats before = AtomicStats.total();
    try (ExecutorService threads = Executors.newFixedThreadPool(THREADS)) {
      List<CompletableFuture<Long>> counts =
          IntStream.range(0, THREADS)
              .mapToObj(
                  seed -> CompletableFuture.supplyAsync(() -> repeat(task, seed, before), threads))
              .toList();
      return counts.stream().mapToLong(CompletableFuture::join).sum();
    }
  }

  private static long repeat(Consumer<SplittableRandom> task, int seed, AtomicStats before) {
    SplittableRandom random = new SplittableRandom(seed);
    long count = 0;
    for (;
        count < LEAST_BLOCKS || AtomicStats.total().minus(before).retries() < LEAST_RETRIES;
        count++) {
      task.accept(random);
    }
    return count;
  }
}
