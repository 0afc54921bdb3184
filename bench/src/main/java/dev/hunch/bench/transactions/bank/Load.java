package dev.hunch.bench.transactions.bank;

import dev.hunch.bench.cli.Bounds;
import java.util.List;

/** How many accounts a transaction reads, and how many threads run transactions. */
public record Load(int reads, int threads) {
  private static final int MAX_ACCOUNTS = 1_000_000_000;
  private static final int MAX_READS = 100_000;
  private static final int MAX_THREADS = 1024;

  public Load {
    requireReads(reads);
    requireThreads(threads);
  }

  /** Every combination of a number of reads and a number of threads. */
  public static List<Load> all(List<Integer> reads, List<Integer> threads) {
    return reads.stream()
        .flatMap(size -> threads.stream().map(count -> new Load(size, count)))
        .distinct()
        .toList();
  }

  public static void requireAccounts(int accounts) {
    Bounds.require("accounts", accounts, 2, MAX_ACCOUNTS);
  }

  static void requireReads(int reads) {
    Bounds.require("reads", reads, 2, MAX_READS);
  }

  public static void requireThreads(int threads) {
    Bounds.require("threads", threads, 1, MAX_THREADS);
  }
}
