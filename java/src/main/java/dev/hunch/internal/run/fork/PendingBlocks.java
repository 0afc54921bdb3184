package dev.hunch.internal.run.fork;

import dev.hunch.Block;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Holds the {@code inOrder} calls whose first block one strand is running, outermost first. Only
 * that strand touches them, so a call that is never forked costs a few plain stores.
 */
final class PendingBlocks {
  private @Nullable Block<?>[] firsts = new Block<?>[16];
  private @Nullable Block<?>[] seconds = new Block<?>[16];
  private @Nullable Fork[] forks = new Fork[16];
  private int size;

  /** The calls below this one have been forked, or never can be. */
  private int firstForkable;

  /** Returns the call's depth. */
  int push(Block<?> first, Block<?> second) {
    if (size == forks.length) {
      firsts = Arrays.copyOf(firsts, 2 * size);
      seconds = Arrays.copyOf(seconds, 2 * size);
      forks = Arrays.copyOf(forks, 2 * size);
    }
    firsts[size] = first;
    seconds[size] = second;
    return size++;
  }

  /** Ends the innermost call's first block, and returns its fork if it has one. */
  @Nullable Fork pop() {
    Fork fork = forks[--size];
    forks[size] = null;
    firstForkable = Math.min(firstForkable, size);
    return fork;
  }

  void offerOldest(Strand strand, RegionRun region) {
    while (firstForkable < size) {
      Block<?> first = Objects.requireNonNull(firsts[firstForkable]);
      Block<?> second = Objects.requireNonNull(seconds[firstForkable]);
      switch (region.mayFork(first, second, strand.attempt)) {
        case NEVER -> firstForkable++;
        case NOT_YET -> {
          return;
        }
        case NOW -> {
          forks[firstForkable] = region.offer(strand, second);
          firstForkable += forks[firstForkable] == null ? 0 : 1;
          return;
        }
      }
    }
  }

  /**
   * Drops the calls from this depth on. If the stack overflows here, an outer call drops the rest.
   */
  void cancelFrom(int depth, RegionRun region) {
    while (size > depth) {
      Fork fork = forks[size - 1];
      if (fork != null) {
        region.forks().remove(fork);
      }
      var _ = pop();
    }
  }
}
