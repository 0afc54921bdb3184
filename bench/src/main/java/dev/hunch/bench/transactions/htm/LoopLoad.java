package dev.hunch.bench.transactions.htm;

import dev.hunch.bench.cli.Bounds;
import dev.hunch.bench.transactions.bank.Load;
import java.util.List;

/**
 * The parameters of a {@link ConflictLoop}, and the number of threads that run it.
 *
 * @param chunk iterations in a chunk
 * @param conflicts the percentage of chunks that read what the chunk before them writes
 */
record LoopLoad(int chunk, int conflicts, int threads) {
  private static final int LONGEST_CHUNK = 4096;

  LoopLoad {
    requireChunk(chunk);
    requireConflicts(conflicts);
    Load.requireThreads(threads);
  }

  static void requireChunk(int chunk) {
    Bounds.require("chunk", chunk, 1, LONGEST_CHUNK);
  }

  static void requireConflicts(int conflicts) {
    Bounds.require("conflicts", conflicts, 0, 100);
  }

  /** Every combination of a chunk size, a conflict rate and a number of threads. */
  static List<LoopLoad> all(List<Integer> chunks, List<Integer> conflicts, List<Integer> threads) {
    return chunks.stream()
        .flatMap(
            size ->
                conflicts.stream()
                    .flatMap(
                        rate -> threads.stream().map(count -> new LoopLoad(size, rate, count))))
        .distinct()
        .toList();
  }

  String title() {
    return "loop, chunks of %d, %d%% conflicts, %d thread%s"
        .formatted(chunk, conflicts, threads, threads == 1 ? "" : "s");
  }
}
