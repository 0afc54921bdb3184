package dev.hunch.bench.transactions;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Runs the same work on several threads. It serves loops in which an iteration has several atomic
 * blocks, or code outside its block, which {@code forRangeUnordered} cannot express.
 */
public final class Threads {
  private Threads() {}

  /** Runs {@code work} on each of the threads, with its number, and waits for all of them. */
  public static void run(int threads, IntConsumer work) {
    try (ExecutorService pool = Executors.newCachedThreadPool()) {
      CompletableFuture<?>[] others =
          IntStream.range(1, threads)
              .mapToObj(number -> CompletableFuture.runAsync(() -> work.accept(number), pool))
              .toArray(CompletableFuture<?>[]::new);
      work.accept(0);
      CompletableFuture.allOf(others).join();
    } catch (CompletionException failed) {
      throw failed.getCause() instanceof RuntimeException cause ? cause : failed;
    }
  }
}
