package dev.hunch.internal.run.window;

import dev.hunch.internal.buffer.chunk.ChunkProtocol;
import dev.hunch.internal.buffer.chunk.Copy;
import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.engine.Workspace;
import dev.hunch.internal.rewrite.Rewrites;
import dev.hunch.internal.run.Round;
import dev.hunch.internal.threads.Backoff;
import dev.hunch.internal.threads.Job;
import dev.hunch.internal.threads.WorkerPool;
import dev.hunch.internal.tuning.GapSizer;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The workers' part of a round: each runs chunks ahead, and leaves them to the {@link Head}. */
final class CopyJob extends Job {
  /**
   * A chunk checks whether it should stop this many times in the time that the caller would take to
   * run it.
   */
  private static final int STRIPS = 8;

  /** The caller waits for a late chunk about as long as this many of its strips should take. */
  private static final int TIMEOUT_STRIPS = 3;

  /** Starting a strip takes some hundreds of nanoseconds. */
  private static final double SHORTEST_STRIP_NANOS = 6_000;

  private static final long LEAST_TIMEOUT_NANOS = 3_000;

  /**
   * How a round is to run.
   *
   * @param copy what workers run: the planned one, or its variant that takes some memory to be
   *     read-only or write-only
   * @param headCopy what the caller runs in its gaps; null for the unchanged body
   * @param isWriteOnly whether the copy reads nothing that a protocol tracks, so that no protocol
   *     is needed
   * @param cost the nanoseconds of an iteration
   * @param costToBeat equal to {@code cost} if the round is to stop once it falls behind the loop
   *     in order; otherwise infinite
   * @param nanos how long the round may take
   * @param isUngoverned whether the governor is off, so that chunks run ahead even where that does
   *     not pay
   */
  record Plan(
      Rewrites.Fit fit,
      Copy copy,
      @Nullable Copy headCopy,
      boolean isWriteOnly,
      GapSizer gapSizer,
      int threads,
      int chunkSize,
      double cost,
      double costToBeat,
      long nanos,
      boolean isUngoverned) {
    /**
     * The fewest iterations in a strip, for a thread that is {@code slowdown} times slower than the
     * plain loop.
     */
    int shortestStrip(double slowdown) {
      return isUngoverned
          ? 1
          : Math.clamp((long) (SHORTEST_STRIP_NANOS / (cost * slowdown)), 1, chunkSize);
    }

    @SuppressWarnings("ReferenceEquality") // A copy is known by identity.
    boolean isReadOnly() {
      return copy != fit.copy() && !isWriteOnly;
    }

    boolean headCopies() {
      return headCopy != null;
    }

    @SuppressWarnings("ReferenceEquality") // As above.
    boolean isHeadReadOnly() {
      return headCopies() && headCopy != fit.copy() && !isWriteOnly;
    }

    Copy copyFor(int slot) {
      return Objects.requireNonNull(
          switch (slot) {
            case HEAD_SLOT -> headCopy;
            case RETRY_SLOT -> fit.copy();
            default -> copy;
          });
    }
  }

  /** The caller's slot for its gaps. */
  static final int HEAD_SLOT = 0;

  /** The caller's slot for single iterations, which run the planned copy. */
  static final int RETRY_SLOT = 1;

  final Plan plan;
  final ChunkQueue queue;
  final ChunkProtocol protocol;

  /**
   * How often the caller may have written what the copy takes to be read-only. The caller raises it
   * atomically after each such iteration, and a chunk that began earlier is squashed.
   */
  final AtomicInteger rareWrites = new AtomicInteger();

  private final Round round;
  private final Workspace workspace;
  private final Simd simd;

  /**
   * By slot. Each is written by the thread whose slot it is, and published when that thread leaves
   * the job.
   */
  private final @Nullable Chunk[] chunks;

  CopyJob(Plan plan, Round round, Workspace workspace, ChunkProtocol protocol, Simd simd) {
    super(plan.threads());
    this.protocol = protocol;
    this.plan = plan;
    this.round = round;
    this.workspace = workspace;
    this.simd = simd;
    this.chunks = new Chunk[plan.threads() * Workspace.POOLS_PER_THREAD];
    this.queue =
        new ChunkQueue(
            round.count,
            plan.chunkSize(),
            plan.threads(),
            chunks.length - Workspace.POOLS_PER_THREAD,
            plan.isUngoverned() ? 1 : plan.gapSizer().ratio(),
            // Without the governor, chunks begin at multiples of their size, which tests rely on.
            plan.isUngoverned() ? Math.floorMod(round.from, plan.chunkSize()) : 0);
  }

  Chunk chunk(int slot) {
    Chunk chunk = chunks[slot];
    if (chunk == null) {
      Copy copy = plan.copyFor(slot);
      chunk = new Chunk(this, round, copy, workspace.chunkRun(slot, simd), protocol.chunkFor(slot));
      chunks[slot] = chunk;
    }
    return chunk;
  }

  /** Lets the workers go first, so that even a loop too short to wake them speculates. */
  void holdBack(WorkerPool workers) {
    workers.holdBack(this, () -> !queue.isFull());
  }

  @Override
  public void work(int rank) {
    for (int waited = 0, turn = 0; !isClosed(); turn = (turn + 1) % Workspace.POOLS_PER_THREAD) {
      Chunk chunk;
      try {
        chunk = chunk(rank * Workspace.POOLS_PER_THREAD + turn);
      } catch (OutOfMemoryError noRoomForBuffers) {
        return;
      }
      protocol.writeBack();
      if (chunk.isFree() && queue.claim(chunk, !plan.isUngoverned() || queue.isUnderWay())) {
        chunk.runAhead(strip());
        waited = 0;
      } else {
        waited = Backoff.pause(waited);
      }
    }
  }

  /** A copy that the JIT has yet to compile runs in short strips, or it would hold up the head. */
  private int strip() {
    return Math.max(
        plan.shortestStrip(queue.gapRatio),
        (int) Math.ceil(plan.chunkSize() / (STRIPS * queue.gapRatio)));
  }

  /** How long the caller waits for a late chunk. */
  long timeoutNanos() {
    double nanos = Math.min(TIMEOUT_STRIPS * strip(), plan.chunkSize()) * plan.cost();
    return plan.isUngoverned() ? Long.MAX_VALUE : Math.max(LEAST_TIMEOUT_NANOS, (long) nanos);
  }

  /** Once the workers have left: how long they ran chunks. */
  long workedNanos() {
    long sum = 0;
    for (Chunk chunk : chunks) {
      sum += chunk == null ? 0 : chunk.workedNanos;
    }
    return sum;
  }

  /** Once the workers have left: completes the commits, and drops what was not committed. */
  void end() {
    try {
      protocol.endRound();
    } finally {
      for (Chunk chunk : chunks) {
        if (chunk != null) {
          chunk.run.cancel();
        }
      }
    }
  }

  /** Once the workers have left: what the round counts for in the JIT's warm-up. */
  long warmth() {
    long sum = 0;
    for (Chunk chunk : chunks) {
      sum += chunk == null ? 0 : chunk.warmth;
    }
    return sum;
  }
}
