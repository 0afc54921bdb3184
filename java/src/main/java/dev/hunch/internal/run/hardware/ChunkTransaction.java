package dev.hunch.internal.run.hardware;

import dev.hunch.internal.atomic.hardware.Downcalls;
import dev.hunch.internal.atomic.hardware.Outcome;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.attempt.Kernel;
import dev.hunch.internal.run.Round;
import org.jspecify.annotations.Nullable;

/**
 * Runs one thread's chunks of a round in hardware transactions. The constructor does all that may
 * allocate.
 */
final class ChunkTransaction implements AutoCloseable {
  private final Round round;
  private final Turn turn;
  private final int chunkSize;
  private final CurrentAttempt current = CurrentAttempt.ofThread();

  // Only a body with a Tx uses these.
  private final Attempt tx = new Attempt();
  private final @Nullable Kernel kernel;

  /** How many iterations the last chunk has run, negated if the last of them ended the loop. */
  long ran;

  ChunkTransaction(Round round, Turn turn, int chunkSize) {
    this.round = round;
    this.turn = turn;
    this.chunkSize = chunkSize;
    this.kernel = round.profile().kind.hasTx ? round.profile().kernels().inPlace() : null;
    if (kernel != null) {
      var _ = current.switchTo(tx);
    }
  }

  /**
   * Runs a chunk, and returns the result that {@link Outcome} describes. What runs between the
   * begin and the end must not depend on {@code how}.
   *
   * @throws Throwable what the body throws in a dry run
   */
  int run(int how, int chunk) throws Throwable {
    long start = round.from + (long) chunk * chunkSize;
    long end = start + Math.min(chunkSize, round.from + round.count - start);
    int result = Downcalls.beginChunk(how);
    if (result != Downcalls.STARTED) {
      return result;
    }
    // This read lets the end of the round abort a chunk that would never finish.
    if (turn.hasEnded()) {
      Downcalls.abort();
    }
    try {
      ran = runBody(start, end);
    } catch (Throwable thrown) {
      Downcalls.abort();
      throw thrown;
    }
    Downcalls.endChunk(chunk - turn.get());
    return Outcome.COMMITTED.code;
  }

  private long runBody(long start, long end) throws Throwable {
    if (kernel == null) {
      return round.runPlainly(start, end);
    }
    long next = kernel.run(round.body(), tx, start, end);
    return tx.stopped ? start - next : next - start;
  }

  @Override
  public void close() {
    if (kernel != null) {
      var _ = current.switchTo(null);
    }
  }
}
