package dev.hunch.internal.run.hardware;

import dev.hunch.internal.atomic.hardware.Downcalls;
import dev.hunch.internal.atomic.hardware.Outcome;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.attempt.Kernel;
import dev.hunch.internal.run.Round;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/**
 * Runs one thread's chunks of a round in hardware transactions. The constructor does all that may
 * allocate.
 */
final class ChunkTransaction implements AutoCloseable {
  /**
   * Never written again. It is not final, so that the JIT compiles the transaction apart from its
   * callers. Dry runs then warm the very code that a real one runs, and a caller's vector
   * instructions cannot put a {@code VZEROUPPER} in it.
   */
  private static MethodHandle transact = findTransact();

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
    return (int) transact.invokeExact(this, how, chunk);
  }

  int transact(int how, int chunk) throws Throwable {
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

  private static MethodHandle findTransact() {
    try {
      MethodType type = MethodType.methodType(int.class, int.class, int.class);
      return MethodHandles.lookup().findVirtual(ChunkTransaction.class, "transact", type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Hunch's own classes do not match", e);
    }
  }

  @Override
  public void close() {
    if (kernel != null) {
      var _ = current.switchTo(null);
    }
  }
}
