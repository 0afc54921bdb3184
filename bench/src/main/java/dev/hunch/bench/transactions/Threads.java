package dev.hunch.bench.transactions;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Threads for an application whose work is a loop of several atomic blocks, with code between. */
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
