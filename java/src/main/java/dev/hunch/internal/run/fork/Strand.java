package dev.hunch.internal.run.fork;

import dev.hunch.Block;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Mode;
import dev.hunch.internal.attempt.Supervisor;
import dev.hunch.internal.journal.ForkJournal;
import dev.hunch.internal.run.fork.Fork.State;
import dev.hunch.internal.threads.Backoff;
import dev.hunch.internal.threads.StackCheck;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs one block of a {@code speculate} region on one thread: the root block, or a {@link Fork}.
 *
 * <p>This is the mixed forking model of MUTLS: any strand may fork, speculative or not. At a join
 * the child is validated against what its parent sees, and merged into that: memory, or the
 * parent's own buffers. A child that fails is run again by the parent. One that is still running
 * when a parent in place reaches the join is <i>promoted</i>: it commits, and goes on in place.
 *
 * <p>The fields belong to the strand's thread, and after that to the parent that joins it.
 */
final class Strand implements Supervisor {
  private static final int MAX_RESTARTS = 16;

  /** Null for the root. */
  final @Nullable Fork fork;

  final Attempt attempt;

  /** How many blocks it has run, and how many of those ran ahead. Both include joined children. */
  long blocks;

  long speculativeBlocks;

  private final RegionRun region;
  private final PendingBlocks pending = new PendingBlocks();

  /** Null for the root. */
  private final @Nullable ForkJournal journal;

  /** What the block threw after it was promoted. */
  private @Nullable Throwable failure;

  /** Makes the root strand, which runs in the attempt of the {@link RootSupervisor}. */
  Strand(RegionRun region, Attempt attempt) {
    this.region = region;
    this.fork = null;
    this.journal = null;
    this.attempt = attempt;
  }

  Strand(RegionRun region, Fork fork) {
    this.region = region;
    this.fork = fork;
    this.journal = region.newJournal(fork.pool);
    this.attempt = new Attempt(Mode.AHEAD, journal, this);
  }

  void runForked() {
    Fork self = Objects.requireNonNull(fork);
    ForkJournal buffers = Objects.requireNonNull(journal);
    for (int restarts = 0; restarts <= MAX_RESTARTS; restarts++) {
      attempt.reset();
      blocks = 0;
      speculativeBlocks = 0;
      try {
        buffers.begin();
        Driver.runForked(attempt, region.blocks.kernelsOf(self.block), self.block);
      } catch (Throwable thrown) {
        failure = self.promoted ? thrown : null;
        var _ = attempt.abandon();
      }
      boolean kept = self.promoted ? failure == null : !attempt.isDoomed() && !buffers.isStale();
      if (!kept) {
        CurrentAttempt.discardScratch();
      }
      if (kept || self.promoted || self.cancelled || !buffers.isOutdated()) {
        return;
      }
    }
  }

  @Override
  public void inOrder(Attempt tx, Block<?> first, Block<?> second) throws Throwable {
    blocks++;
    int depth = pending.push(first, second);
    Fork child;
    try {
      offerOldest();
      run(first);
      child = pending.pop();
    } catch (Throwable thrown) {
      pending.cancelFrom(depth, region);
      throw thrown;
    }
    if (child == null || !join(child)) {
      offerOldest();
      run(second);
    }
  }

  private void run(Block<?> block) throws Throwable {
    Driver.runBlock(attempt, region.blocks.kernelsFor(block, attempt), block);
  }

  /** The oldest pending block is the largest part of a recursion, and the last one needed. */
  private void offerOldest() {
    if (region.wantsFork() && !attempt.isIrrevocable()) {
      long began = System.nanoTime();
      pending.offerOldest(this, region);
      account(began - System.nanoTime());
    }
  }

  /** Returns whether the child's block has taken effect; if not, it is still to run. */
  private boolean join(Fork child) throws Throwable {
    Forks forks = region.forks();
    try {
      if (forks.reclaim(child)) {
        return false;
      }
      child.timing.reachJoin(blocks);
      await(child, forks);
      long blocksBefore = blocks;
      boolean kept = !child.cancelled && child.strand != null && takeOver(child, child.strand);
      if (!child.promoted) {
        account(child.timing.gainNanos(kept ? blocks - blocksBefore + 1 : 0));
      }
      region.countJoin(kept);
      return kept;
    } finally {
      forks.remove(child);
    }
  }

  /**
   * Adds a gain or a loss to the budget. Only a strand that runs in place counts, since only its
   * delays slow the region.
   */
  private void account(long gainNanos) {
    if (!attempt.isSpeculative()) {
      region.budget().add(gainNanos);
    }
  }

  private void await(Fork child, Forks forks) {
    int rounds = 0;
    while (child.state == State.RUNNING && attempt.isSpeculative()) {
      attempt.poll();
      rounds = Backoff.pause(rounds);
    }
    if (child.state != State.RUNNING) {
      return;
    }
    // From here on the child may write in place, so nothing may cut the wait short.
    StackCheck.require();
    child.awaited = true;
    forks.changeSpareThreads(1);
    while (child.state == State.RUNNING) {
      rounds = forks.runOne(child) ? 0 : Backoff.pause(rounds);
    }
    forks.changeSpareThreads(-1);
  }

  private boolean takeOver(Fork child, Strand done) throws Throwable {
    if (!child.promoted && !done.mergeInto(this)) {
      return false;
    }
    attempt.absorb(done.attempt);
    blocks += done.blocks;
    speculativeBlocks += child.promoted ? done.speculativeBlocks : done.blocks + 1;
    if (done.failure != null) {
      throw done.failure;
    }
    return true;
  }

  private boolean mergeInto(Strand parent) {
    if (attempt.isDoomed()) {
      return false;
    }
    ForkJournal buffers = Objects.requireNonNull(journal);
    if (!parent.attempt.isSpeculative()) {
      return commit(buffers);
    }
    try {
      return buffers.mergeInto(Objects.requireNonNull(parent.journal));
    } catch (Throwable halfMerged) {
      throw parent.attempt.abandon();
    }
  }

  private boolean commit(ForkJournal buffers) {
    StackCheck.require();
    long began = System.nanoTime();
    buffers.review();
    boolean isValid = buffers.validate() && attempt.allocationLog().isValid();
    if (isValid) {
      buffers.commit();
      attempt.allocationLog().commit();
    } else {
      buffers.blame();
    }
    region.joins.countCommit(System.nanoTime() - began);
    return isValid;
  }

  @Override
  public boolean isViable() {
    Fork self = Objects.requireNonNull(fork);
    ForkJournal buffers = Objects.requireNonNull(journal);
    if (self.cancelled) {
      return false;
    }
    if (!self.awaited) {
      return !buffers.isStale();
    }
    // An atomic block buffers its writes on top of the journal, so the strand cannot be promoted
    // until that block ends.
    if (attempt.scopes.block != null || !region.check.promotes()) {
      return !(region.isGoverned() && self.timing.isOverdue()) && buffers.validate();
    }
    var inPlace = region.newHeadViews();
    if (!commit(buffers)) {
      return false;
    }
    attempt.use(Mode.HEAD, inPlace);
    buffers.discard();
    speculativeBlocks = blocks + 1;
    self.promoted = true;
    account(self.timing.gainNanos(speculativeBlocks));
    return true;
  }

  @Override
  public void runAlone() {
    region.cancelSpeculation();
  }

  @Override
  public boolean wasForkedFrom(Attempt other) {
    return fork != null && (fork.parent.attempt == other || fork.parent.wasForkedFrom(other));
  }

  void discard() {
    attempt.reset();
  }
}
