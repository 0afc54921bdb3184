package dev.hunch.internal.run.hardware;

import dev.hunch.internal.atomic.hardware.Downcalls;
import dev.hunch.internal.atomic.hardware.Outcome;
import dev.hunch.internal.atomic.hardware.RetryPolicy;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.run.Round;
import dev.hunch.internal.threads.Backoff;
import dev.hunch.internal.threads.Job;
import dev.hunch.internal.threads.WorkerPool;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * One round of chunks in hardware transactions. Threads claim the chunks in order.
 *
 * <p>A chunk reads the {@link Turn} inside its transaction. If the turn is its own, all earlier
 * chunks have committed, and the processor would have aborted this one had any of them changed what
 * it read. The round ends at the first chunk that stops the loop, or fails in its turn.
 */
final class HardwareJob extends Job {
  private final Round round;
  private final int chunkSize;
  private final int chunks;
  private final Turn turn = new Turn();

  /** The first chunk not yet claimed. Any thread, atomically. */
  private final AtomicInteger unclaimed = new AtomicInteger(1);

  /** Set by a thread whose chunk has aborted before its turn; volatile. */
  private volatile boolean hasRunAhead;

  // Written by the thread that ends the round, and published by its leaving the job.
  private Outcome last = Outcome.COMMITTED;
  private long beforeStop;

  // Guarded by the lock. Each thread counts by itself, since a shared count would abort their
  // transactions.
  private final long[] outcomes = new long[Outcome.values().length];
  private long keptAhead;

  HardwareJob(Round round, int chunkSize, int threads) {
    super(threads);
    this.round = round;
    this.chunkSize = chunkSize;
    this.chunks = Math.ceilDiv(round.count, chunkSize);
  }

  /**
   * The caller's part.
   *
   * @param holdBack whether the first chunk waits until a worker has run ahead of it
   * @return how the last chunk that was tried in its turn has ended
   */
  Outcome run(WorkerPool workers, boolean holdBack, RunStats stats) {
    try {
      workers.offer(this);
      if (holdBack && chunks > 1) {
        workers.holdBack(this, () -> !hasRunAhead);
      }
      work(0);
    } catch (VirtualMachineError full) {
      // Workers would wait for ever for the turn of the caller's chunk.
      turn.end();
      throw full;
    } finally {
      workers.finish(this);
    }
    round.kept = (int) Math.min(round.count, (long) turn.get() * chunkSize + beforeStop);
    stats.stoppedEarly = beforeStop > 0;
    addTo(stats);
    return last;
  }

  @Override
  public void work(int rank) {
    long[] counts = new long[outcomes.length];
    long ahead = 0;
    try (ChunkTransaction transaction = new ChunkTransaction(round, turn, chunkSize)) {
      int chunk = rank == 0 ? 0 : unclaimed.getAndIncrement();
      for (; chunk < chunks && !turn.hasEnded(); chunk = unclaimed.getAndIncrement()) {
        ahead += runChunk(transaction, chunk, counts);
      }
    } catch (Throwable jvmFailure) {
      // The body's own exceptions abort its transaction, and never come here.
      turn.end();
    }
    close();
    add(counts, ahead);
  }

  /** Returns how many iterations it has committed that began before their turn. */
  private long runChunk(ChunkTransaction transaction, int chunk, long[] counts) throws Throwable {
    for (int tries = 0, rounds = 0; !turn.hasEnded(); ) {
      boolean isEarly = turn.get() != chunk;
      int result = transaction.run(Downcalls.REAL, chunk);
      Outcome outcome = Outcome.of(result);
      counts[outcome.code]++;
      if (outcome == Outcome.COMMITTED) {
        passTurn(chunk, transaction.ran);
        return isEarly ? Math.abs(transaction.ran) : 0;
      }
      if (isEarly) {
        rounds = waitAfter(outcome, chunk, rounds);
      } else if (!RetryPolicy.allowsAnother(result, ++tries)) {
        last = outcome;
        turn.end();
      }
    }
    return 0;
  }

  private void passTurn(int chunk, long ran) {
    if (ran < 0) {
      beforeStop = -ran;
      turn.end();
    } else {
      turn.passTo(chunk + 1);
    }
  }

  /**
   * Pauses after an abort. After a conflict the chunk waits for its turn, or it would go on
   * aborting the chunks before it.
   */
  private int waitAfter(Outcome cause, int chunk, int rounds) {
    if (!hasRunAhead) {
      hasRunAhead = true;
    }
    do {
      rounds = Backoff.pause(rounds);
    } while (cause != Outcome.ORDER && turn.get() != chunk && !turn.hasEnded());
    return rounds;
  }

  private synchronized void add(long[] counts, long ahead) {
    for (int code = 0; code < counts.length; code++) {
      outcomes[code] += counts[code];
    }
    keptAhead += ahead;
  }

  private synchronized void addTo(RunStats stats) {
    stats.speculativeIterations += keptAhead;
    stats.details().hardwareCommits += outcomes[Outcome.COMMITTED.code];
    for (Outcome cause : HardwareRounds.CAUSES) {
      stats.squashes += outcomes[cause.code];
      stats.details().addHardwareAborts(cause.label(), outcomes[cause.code]);
    }
  }
}
