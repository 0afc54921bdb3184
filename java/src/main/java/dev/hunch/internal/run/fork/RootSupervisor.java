package dev.hunch.internal.run.fork;

import dev.hunch.Block;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Mode;
import dev.hunch.internal.attempt.Supervisor;
import dev.hunch.internal.journal.HeadViews;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs the caller's {@code inOrder} calls. While nothing may fork, an {@code inOrder} is two calls,
 * and memory is not tracked. Otherwise the call, with all those inside it, goes to the root {@link
 * Strand}. Its forks are all joined or cancelled when it returns, so the code around it needs no
 * tracking.
 *
 * <p>The fields belong to the caller.
 */
final class RootSupervisor implements Supervisor {
  final Attempt attempt = new Attempt(Mode.SEQUENTIAL, null, this);

  /** Null until a call may fork. */
  @Nullable Strand root;

  /** The calls that did not go to the root. */
  long blocks;

  private final RegionRun region;
  private final SampledClock clock;
  private @Nullable HeadViews views;
  private boolean inRoot;
  private boolean isOutermost = true;

  RootSupervisor(RegionRun region, long now) {
    this.region = region;
    this.clock = new SampledClock(now);
  }

  @Override
  public void inOrder(Attempt tx, Block<?> first, Block<?> second) throws Throwable {
    if (clock.isDue()) {
      tick(System.nanoTime());
    }
    if (inRoot) {
      Objects.requireNonNull(root).inOrder(tx, first, second);
    } else if (isOutermost) {
      isOutermost = false;
      try {
        runOutermost(tx, first, second);
      } finally {
        isOutermost = true;
      }
    } else {
      run(tx, first, second);
    }
  }

  private void runOutermost(Attempt tx, Block<?> first, Block<?> second) throws Throwable {
    int done = tx.isIrrevocable() ? 0 : region.runOwned(first, second);
    if (done == 0) {
      run(tx, first, second);
      return;
    }
    blocks++;
    if (done == 1) {
      Driver.runBlock(tx, region.blocks.kernelsFor(second, tx), second);
    }
  }

  private void run(Attempt tx, Block<?> first, Block<?> second) throws Throwable {
    if (!region.isPrepared()) {
      blocks++;
      first.run(tx);
      second.run(tx);
    } else if (region.opensForks() && region.blocks.arePrepared(first, second, tx)) {
      runInRoot(first, second);
    } else {
      blocks++;
      Driver.runBlock(tx, region.blocks.kernelsFor(first, tx), first);
      Driver.runBlock(tx, region.blocks.kernelsFor(second, tx), second);
    }
  }

  void tick(long now) {
    region.countTime(clock.tick(now));
  }

  private void runInRoot(Block<?> first, Block<?> second) throws Throwable {
    if (root == null) {
      views = region.beginTracking();
      root = new Strand(region, attempt);
    }
    attempt.use(Mode.HEAD, views);
    inRoot = true;
    try {
      root.inOrder(attempt, first, second);
    } finally {
      inRoot = false;
      attempt.use(Mode.SEQUENTIAL, null);
    }
  }

  @Override
  public void runAlone() {
    region.cancelSpeculation();
  }
}
