package dev.hunch.internal.run.owned;

import dev.hunch.internal.buffer.chunk.AccessSite;
import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.buffer.chunk.Ownable;
import dev.hunch.internal.buffer.chunk.OwnedRun;
import dev.hunch.internal.rewrite.OwnedCopies;
import dev.hunch.internal.run.Round;
import dev.hunch.internal.threads.Backoff;
import dev.hunch.internal.threads.Job;
import dev.hunch.internal.threads.WorkerPool;
import dev.hunch.internal.tuning.ranges.Layout;
import dev.hunch.internal.tuning.ranges.Ownership;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One round of owned ranges. First each thread runs a partition, the same from call to call, and
 * then any that no thread has taken. A partition that fails stops those after it.
 *
 * <p>Once all have ended, each partition is <i>settled</i>. If it is kept, the writes that later
 * ones logged in its ranges are replayed, in order. Otherwise it is restored. Last, the caller
 * replays what no one owns.
 */
final class OwnedJob extends Job {
  private static final int FREE = 0;
  private static final int TAKEN = 1;
  private static final int SETTLED = 2;

  final Round round;
  final Layout layout;
  final OwnedCopies copies;
  final @Nullable Object[] fixed;

  /** By site; null for one whose memory is not owned. */
  final @Nullable Destination[] destinations;

  /** How many iterations a partition runs between two reads of {@link #keepable}. */
  final int strip;

  /** The nanoseconds of an iteration in order, while the copies may be cold; otherwise infinite. */
  final double costToBeat;

  final Partition[] partitions;

  /** By partition. Any thread, by compare-and-set. */
  private final AtomicIntegerArray states;

  /** How many partitions may still be kept. Lowered by any thread, atomically. */
  private final AtomicInteger keepable;

  /** How many partitions have not ended. Counted down atomically by their threads. */
  private final AtomicInteger unfinished;

  /** What settling threw, as it may if another thread closes an arena. Any thread; volatile. */
  private volatile @Nullable Throwable failure;

  /** Whether the first partition has ended. Set by the caller; volatile. */
  volatile boolean hasCallerEnded;

  /** How long the caller spent on memory that no partition owns. Caller only. */
  long serialNanos;

  OwnedJob(
      Round round,
      Layout layout,
      OwnedCopies copies,
      @Nullable Object[] fixed,
      int strip,
      double costToBeat,
      ChunkRun[] runs) {
    super(runs.length);
    this.round = round;
    this.layout = layout;
    this.copies = copies;
    this.fixed = fixed;
    this.strip = strip;
    this.costToBeat = costToBeat;
    this.states = new AtomicIntegerArray(runs.length);
    this.keepable = new AtomicInteger(runs.length);
    this.unfinished = new AtomicInteger(runs.length);
    AccessSite[] sites = copies.edge.sites();
    this.destinations = new Destination[sites.length];
    for (Ownable memory : copies.memories) {
      Object object = fixed[memory.fixed()];
      Ownership ownership = layout.ownershipOf(memory);
      var destination =
          new Destination(memory, ownership, Ownable.addressOf(object), memory.lengthOf(object));
      for (int site = 0; site < sites.length; site++) {
        destinations[site] =
            sites[site].fixed() == memory.fixed() ? destination : destinations[site];
      }
    }
    this.partitions = new Partition[runs.length];
    for (int number = 0; number < runs.length; number++) {
      partitions[number] = new Partition(this, number, new OwnedRun(runs[number]));
    }
    states.set(0, TAKEN);
  }

  boolean mayBeCold() {
    return Double.isFinite(costToBeat);
  }

  /** How many partitions have not failed, nor come after one that has failed or stopped. */
  int keepable() {
    return keepable.get();
  }

  /**
   * How many partitions are kept, once all have ended. A partition that has replayed the writes of
   * a lost one is lost too.
   */
  int kept() {
    int count = keepable();
    while (count > 0 && count < partitions.length && partitions[count - 1].hasAbsorbed()) {
      count--;
    }
    return count;
  }

  /**
   * The caller's part. Afterwards memory is as the plain loop leaves it after the kept partitions.
   *
   * @param holdBack whether to wait for a worker, so that even a very short loop is shared
   */
  void runAsCaller(WorkerPool workers, boolean holdBack) throws Throwable {
    // Made first: once the job is offered, workers wait for the caller's partition.
    BooleanSupplier isUnshared = holdBack ? () -> states.get(1) == FREE : null;
    workers.offer(this);
    try {
      if (isUnshared != null) {
        workers.holdBack(this, isUnshared);
      }
      run(0);
      hasCallerEnded = true;
      runLeftovers();
      awaitAll();
    } finally {
      for (int number = 0; number < partitions.length && unfinished.get() == 0; number++) {
        settle(number);
      }
      workers.finish(this);
    }
    Throwable thrown = failure;
    if (thrown != null) {
      throw thrown;
    }
    commitUnowned();
  }

  @Override
  public void work(int rank) {
    if (states.compareAndSet(rank, FREE, TAKEN)) {
      run(rank);
    }
    runLeftovers();
    // The last partition has nothing to replay, so it needs settling only if it has failed.
    if (rank < partitions.length - 1 || keepable() <= rank) {
      awaitAll();
      settle(rank);
    }
    // Otherwise the pool would send this worker straight back into the job.
    close();
  }

  private void runLeftovers() {
    for (int number = 1; number < partitions.length; number++) {
      if (states.get(number) == FREE && states.compareAndSet(number, FREE, TAKEN)) {
        run(number);
      }
    }
  }

  private void run(int number) {
    Partition partition = partitions[number];
    int keeps = number;
    try {
      if (!partition.isAbandoned() && partition.runAll()) {
        if (partition.isComplete() && number + 1 < keepable() && !partition.run.isStopped()) {
          partition.absorb(partitions[number + 1]);
        }
        keeps =
            partition.isComplete() && !partition.run.isStopped() ? partitions.length : number + 1;
      }
    } catch (Throwable unsaved) {
      // The partition is not kept. If the cause is real, the plain loop will meet it again.
    }
    for (int seen = keepable.get(); keeps < seen && !keepable.compareAndSet(seen, keeps); ) {
      seen = keepable.get();
    }
    partition.endNanos = System.nanoTime();
    unfinished.decrementAndGet();
  }

  private void awaitAll() {
    for (int waited = 0; unfinished.get() > 0; ) {
      waited = Backoff.pauseAwake(waited);
    }
  }

  private void settle(int number) {
    if (!states.compareAndSet(number, TAKEN, SETTLED)) {
      return;
    }
    try {
      int kept = kept();
      if (number >= kept) {
        partitions[number].restore();
      } else if (number + 1 < kept) {
        partitions[number].absorb(partitions[number + 1]);
      }
      for (int later = number + 1; later < kept; later++) {
        partitions[later].replayFor(number);
      }
    } catch (Throwable thrown) {
      failure = thrown;
    }
  }

  private void commitUnowned() {
    long began = System.nanoTime();
    for (int number = 0; number < kept(); number++) {
      partitions[number].run.writeBack();
      partitions[number].replayFor(Ownership.NO_ONE);
    }
    serialNanos = System.nanoTime() - began;
  }
}
