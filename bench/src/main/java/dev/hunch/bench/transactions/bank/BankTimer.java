package dev.hunch.bench.transactions.bank;

import dev.hunch.bench.transactions.Threads;
import java.time.Duration;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ObjIntConsumer;
import net.openhft.chronicle.core.util.Histogram;

/** Measures the throughput and the latencies of one rival's bank. */
final class BankTimer implements AutoCloseable {
  /** Transactions between two readings of the clock. */
  private static final int BATCH = 128;

  final BankRival rival;
  private final Bank bank;

  /** Gives each pass new accounts, or a short pass would find them all in the cache. */
  private final SplittableRandom seeds = new SplittableRandom(1);

  BankTimer(BankRival rival, int accounts) {
    this.rival = rival;
    bank = rival.open(accounts);
  }

  /** Returns transactions a second, from the first thread's start to the last one's end. */
  double rate(Load load, Duration time) {
    var done = new LongAdder();
    var firstStart = new LongAccumulator(Math::min, Long.MAX_VALUE);
    var lastEnd = new LongAccumulator(Math::max, Long.MIN_VALUE);
    long nanos = time.toNanos();
    onAllThreads(
        load,
        (client, _) -> {
          long start = System.nanoTime();
          long count = 0;
          long now;
          do {
            runBatch(client);
            count += BATCH;
            now = System.nanoTime();
          } while (now - start < nanos);
          done.add(count);
          firstStart.accumulate(start);
          lastEnd.accumulate(now);
        });
    return done.sum() * 1e9 / Math.max(1, lastEnd.get() - firstStart.get());
  }

  /** Returns the nanoseconds of single transactions, with their retries and one clock reading. */
  Histogram latencies(Load load, Duration time) {
    Histogram[] byThread = new Histogram[load.threads()];
    long nanos = time.toNanos();
    onAllThreads(
        load,
        (client, thread) -> {
          var own = new Histogram();
          long start = System.nanoTime();
          do {
            sampleBatch(client, own);
          } while (System.nanoTime() - start < nanos);
          byThread[thread] = own;
        });
    var merged = new Histogram();
    Arrays.stream(byThread).forEach(merged::add);
    return merged;
  }

  void audit() {
    bank.audit(rival.name());
  }

  @Override
  public void close() {
    bank.close();
  }

  private static void runBatch(Client client) {
    for (int i = 0; i < BATCH; i++) {
      client.choose();
      client.transact();
    }
  }

  private static void sampleBatch(Client client, Histogram latencies) {
    for (int i = 0; i < BATCH; i++) {
      client.choose();
      long start = System.nanoTime();
      client.transact();
      latencies.sampleNanos(System.nanoTime() - start);
    }
  }

  /** Each thread makes its own client, which keeps the clients off each other's cache lines. */
  private void onAllThreads(Load load, ObjIntConsumer<Client> work) {
    long seed = seeds.nextLong();
    var start = new Phaser(load.threads());
    Threads.run(
        load.threads(),
        thread -> {
          start.arriveAndAwaitAdvance();
          work.accept(new Client(bank, load.reads(), seed + thread), thread);
        });
  }
}
