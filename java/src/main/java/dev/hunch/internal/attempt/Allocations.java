package dev.hunch.internal.attempt;

import dev.hunch.internal.memory.heap.Allocator;

/** {@code malloc} and {@code free} for an attempt: at once, or through its {@link Ledger}. */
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
    if (tx.isSpeculative() || tx.block != null) {
      tx.ledger().allocated(heap, offset);
    } else {
      var _ = heap.setLive(offset, true);
    }
    return offset;
  }

  public static void free(Attempt tx, Allocator heap, long offset) {
    if (offset > 0 && (tx.isSpeculative() || tx.block != null)) {
      Ledger ledger = tx.ledger();
      ledger.freed(heap, offset);
      if (!tx.isSpeculative() && !ledger.apply()) {
        ledger.abortTo(ledger.size() - 1);
        throw Allocator.notLive(offset);
      }
    } else if (heap.setLive(offset, false)) {
      heap.release(offset);
    } else {
      throw Allocator.notLive(offset);
    }
  }
}
