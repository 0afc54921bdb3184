package dev.hunch.bench.transactions;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntConsumer;

/**
 * Runs the same work on several threads. It serves loops in which an iteration has several atomic
 * blocks, or code outside its block, which {@code forRangeUnordered} cannot express.
 */
public final class Threads {
  /** It outlives a run, since STAMP too starts its threads before its clock. */
  private static final ExecutorService POOL =
      Executors.newCachedThreadPool(Thread.ofPlatform().daemon().factory());

  private Threads() {}

  /** Runs {@code work} on each of the threads, with its number, and waits for all of them. */
  public static void run(int threads, IntConsumer work) {
    CompletableFuture<?>[] all = new CompletableFuture<?>[threads];
    for (int number = threads - 1; number >= 0; number--) {
      int own = number;
      all[own] =
          CompletableFuture.runAsync(() -> work.accept(own), own == 0 ? Runnable::run : POOL);
    }
    try {
      CompletableFuture.allOf(all).join();
    } catch (CompletionException failed) {
      if (failed.getCause() instanceof Error error) {
        throw error;
      }
      throw failed.getCause() instanceof RuntimeException cause ? cause : failed;
    }
  }
}
