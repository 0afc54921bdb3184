package dev.hunch.internal.attempt;

import dev.hunch.internal.memory.heap.Allocator;

/**
 * Implements {@code malloc} and {@code free} for an attempt. If the attempt can be undone they go
 * through its {@link AllocationLog}, and otherwise they take effect at once.
 */
public final class Allocations {
  private Allocations() {}

  public static long malloc(Attempt tx, Allocator heap, long bytes) {
    long offset = heap.reserve(bytes);
    if (offset == Allocator.NONE) {
      // Speculative attempts may hold room that the plain loop would still have free.
      tx.runAlone();
      offset = heap.reserve(bytes);
    }
    if (offset == Allocator.NONE) {
      throw heap.exhausted(bytes);
    }
    if (tx.isSpeculative() || tx.scopes.block != null) {
      tx.allocationLog().allocated(heap, offset);
    } else {
      var _ = heap.setLive(offset, true);
    }
    return offset;
  }

  public static void free(Attempt tx, Allocator heap, long offset) {
    if (offset > 0 && (tx.isSpeculative() || tx.scopes.block != null)) {
      AllocationLog log = tx.allocationLog();
      log.freed(heap, offset);
      if (!tx.isSpeculative() && !log.apply()) {
        log.abortTo(log.size() - 1);
        throw Allocator.notLive(offset);
      }
    } else if (heap.setLive(offset, false)) {
      heap.release(offset);
    } else {
      throw Allocator.notLive(offset);
    }
  }
}
