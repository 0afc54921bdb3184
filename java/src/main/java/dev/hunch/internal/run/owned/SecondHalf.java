package dev.hunch.internal.run.owned;

import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.buffer.chunk.Ownable;
import dev.hunch.internal.buffer.chunk.OwnedRun;
import dev.hunch.internal.threads.Job;
import dev.hunch.internal.tuning.ranges.CellSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** The second block of an {@code inOrder}, which a worker runs in place beside the first. */
final class SecondHalf extends Job implements ChunkRun.Monitor {
  final CellSet[] ranges;

  private final Half half;
  private final OwnedRun run;
  private final List<Ownable> memories;
  private final ChunkRun.Monitor deadline;

  /**
   * Whether a worker has begun the block, or the caller has withdrawn it. Set by either, by
   * compare-and-set.
   */
  final AtomicBoolean isTaken = new AtomicBoolean();

  /** Set by the caller once the first block has failed; volatile. */
  volatile boolean isCancelled;

  /** Written by the worker, and published when it leaves the job. */
  boolean hasSucceeded;

  SecondHalf(
      Half half,
      OwnedRun run,
      List<Ownable> memories,
      CellSet[] ranges,
      ChunkRun.Monitor deadline) {
    super(2);
    this.half = half;
    this.run = run;
    this.memories = memories;
    this.ranges = ranges;
    this.deadline = deadline;
  }

  @Override
  public void work(int rank) {
    close();
    if (isTaken.compareAndSet(false, true)) {
      hasSucceeded = half.run(run, memories, ranges, this);
    }
  }

  @Override
  public boolean isViable(boolean mustBeSure) {
    return !mustBeSure && !isAbandoned();
  }

  @Override
  public boolean isAbandoned() {
    return isCancelled || deadline.isAbandoned();
  }
}
