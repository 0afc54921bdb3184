package dev.hunch.internal.run.fork;

import dev.hunch.Block;
import dev.hunch.internal.buffer.view.BufferPool;
import dev.hunch.internal.engine.Workspace;
import dev.hunch.internal.run.fork.Fork.State;
import dev.hunch.internal.threads.Backoff;
import dev.hunch.internal.threads.Job;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The forks of one {@code speculate} region, and the threads that run them. There are only as many
 * as threads can take, so they are few and large, and one lock guards them all.
 */
final class Forks extends Job {
  private final RegionRun region;
  private final List<Fork> live = new ArrayList<>();
  private final Deque<BufferPool> pools = new ArrayDeque<>();

  /** The free threads, less the forks on offer. */
  private int spareThreads;

  // The start of the current period with a live fork, and the total length of the earlier ones.
  private long liveSince;
  private long liveNanos;

  // Written under the lock; volatile, so that the common answer "no" needs no lock.
  private volatile boolean wanted;
  private volatile int offered;

  Forks(RegionRun region, Workspace workspace, int threads) {
    super(threads);
    this.region = region;
    for (int i = 0; i < threads * Workspace.POOLS_PER_THREAD; i++) {
      pools.add(workspace.pool(i));
    }
    changeSpareThreads(threads - 1);
  }

  boolean isWanted() {
    return wanted;
  }

  /** Offers a block to the spare threads; null if another strand has taken the last of them. */
  synchronized @Nullable Fork offer(Strand parent, Block<?> block) {
    if (!wanted) {
      return null;
    }
    Fork fork = new Fork(parent, block, pools.pop());
    if (live.isEmpty()) {
      liveSince = System.nanoTime();
    }
    live.add(fork);
    offered = offered + 1;
    changeSpareThreads(-1);
    return fork;
  }

  @Override
  public void work(int rank) {
    for (int rounds = 0; !isClosed(); ) {
      rounds = runOne(null) ? 0 : Backoff.pause(rounds);
    }
  }

  /**
   * Runs a fork that is on offer, if there is one.
   *
   * @param ancestor if given, only its descendants are taken. A thread that waits for a fork may
   *     run no other, since that one might spin on stale data until the waiter moves on.
   */
  boolean runOne(@Nullable Fork ancestor) {
    Fork fork = offered == 0 ? null : take(ancestor);
    if (fork == null) {
      return false;
    }
    try {
      fork.strand = new Strand(region, fork);
      fork.strand.runForked();
    } finally {
      finish(fork);
    }
    return true;
  }

  private synchronized @Nullable Fork take(@Nullable Fork ancestor) {
    for (Fork fork : live) {
      if (fork.state == State.OFFERED && (ancestor == null || fork.descendsFrom(ancestor))) {
        fork.state = State.RUNNING;
        offered = offered - 1;
        return fork;
      }
    }
    return null;
  }

  private synchronized void finish(Fork fork) {
    fork.state = State.DONE;
    changeSpareThreads(1);
    if (fork.cancelled) {
      remove(fork);
    }
  }

  /** Takes a fork back if no thread has started it. */
  synchronized boolean reclaim(Fork fork) {
    if (fork.state == State.OFFERED) {
      remove(fork);
    }
    return fork.state == State.GONE;
  }

  /** Removes a fork. If it is still running, its own thread removes it after the next poll. */
  synchronized void remove(Fork fork) {
    fork.cancelled = true;
    if (fork.state == State.RUNNING || fork.state == State.GONE) {
      return;
    }
    if (fork.strand != null) {
      fork.strand.discard();
    }
    live.remove(fork);
    if (live.isEmpty()) {
      liveNanos += System.nanoTime() - liveSince;
    }
    pools.push(fork.pool);
    boolean wasOffered = fork.state == State.OFFERED;
    fork.state = State.GONE;
    offered = offered - (wasOffered ? 1 : 0);
    changeSpareThreads(wasOffered ? 1 : 0);
  }

  /** Cancels every fork that is still speculative, and waits until they have all stopped. */
  void cancelSpeculation() {
    for (int rounds = 0; cancelSome(); ) {
      rounds = Backoff.pause(rounds);
    }
  }

  private synchronized boolean cancelSome() {
    List<Fork> speculative = live.stream().filter(fork -> !fork.promoted).toList();
    for (Fork fork : speculative) {
      fork.cancelled = true;
      // A parent that still runs ahead may be merging this fork, and will remove it itself.
      Fork above = fork.parent.fork;
      if (above == null || above.promoted || above.state != State.RUNNING) {
        remove(fork);
      }
    }
    return !speculative.isEmpty();
  }

  /**
   * The time during which at least one fork was between its offer and its join. Call it once all
   * forks have ended.
   */
  synchronized long liveNanos() {
    return liveNanos;
  }

  synchronized void changeSpareThreads(int change) {
    spareThreads += change;
    wanted = spareThreads > 0 && !pools.isEmpty();
  }
}
