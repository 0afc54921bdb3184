package dev.hunch.internal.protocol.signature;

import dev.hunch.internal.buffer.chunk.AccessSite;
import dev.hunch.internal.buffer.chunk.AccessVisitor;
import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.protocol.shared.Signature;
import dev.hunch.internal.threads.Backoff;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A slot's entry in the write-back action list: a commit that has been granted, and is not yet all
 * in memory. The chunk's thread writes it back, unless the head needs the values sooner and does so
 * itself.
 *
 * <pre>
 *   IDLE --granted by the head--> GRANTED --taken by either--> WRITING --> IDLE
 * </pre>
 */
final class WriteBack implements AccessVisitor {
  private static final int IDLE = 0;
  private static final int GRANTED = 1;
  private static final int WRITING = 2;

  /**
   * The signature of every cell that the chunk writes. It uses only the index or address, since two
   * arrays that the loop does not read may be the same one. Written by the chunk's thread, and
   * published with the chunk.
   */
  private final Signature cells;

  /** Changed atomically by the head and the chunk's thread. A change hands the run to the other. */
  private final AtomicInteger state = new AtomicInteger(IDLE);

  /** The version of the commit. Written by the head, before it grants the commit; volatile. */
  private volatile long version;

  // Written by the head, before it grants the commit.
  private @Nullable ChunkRun run;
  private int iterations;

  /**
   * What the write-back threw, as when another thread has closed an arena. Written before the state
   * returns to IDLE.
   */
  private @Nullable Throwable failure;

  WriteBack(Signature cells) {
    this.cells = cells;
  }

  /** Computes the signature of a run's write log. */
  void sign(ChunkRun written) {
    cells.clear();
    written.visit(Integer.MAX_VALUE, this);
  }

  @Override
  public void visit(AccessSite site, long first, long last, int words, boolean writes) {
    long low = Math.min(first, last);
    long high = Math.max(first, last);
    if (site.width() > 0) {
      low /= Long.BYTES;
      high = (high + site.width() - 1) / Long.BYTES;
    } else if (site.field() != null) {
      // A field is logged by its object's index in an array, which may hold the object twice. So
      // all fields share one bit.
      low = 0;
      high = 0;
    }
    for (long cell = low; cell <= Math.min(high, low + cells.bits()); cell++) {
      var _ = cells.add((int) cell);
    }
  }

  boolean collidesWith(WriteBack other) {
    return cells.intersects(other.cells);
  }

  /** Head only. */
  void grant(ChunkRun granted, int count, long commit) {
    run = granted;
    iterations = count;
    version = commit;
    state.set(GRANTED);
  }

  boolean isPending() {
    return state.get() != IDLE;
  }

  /**
   * Returns {@code clock}, or the version before this commit if this one is pending and that is
   * lower.
   */
  long settledUpTo(long clock) {
    // If the version belongs to a later grant, the write-back that was seen pending has finished.
    return isPending() ? Math.min(clock, version - 1) : clock;
  }

  /**
   * Writes back, unless nothing is granted or another thread is already doing so. It never throws.
   */
  void tryToMake() {
    if (state.get() == GRANTED && state.compareAndSet(GRANTED, WRITING)) {
      try {
        Objects.requireNonNull(run).writeBack(0, iterations);
      } catch (Throwable thrown) {
        failure = thrown;
      }
      state.set(IDLE);
    }
  }

  /** Returns once the writes are in memory. */
  void finish() {
    tryToMake();
    for (int waited = 0; isPending(); ) {
      waited = Backoff.pause(waited);
    }
  }

  /** What a write-back of this round has thrown, or null. Call it after {@link #finish}. */
  @Nullable Throwable takeFailure() {
    Throwable thrown = failure;
    failure = null;
    return thrown;
  }
}
