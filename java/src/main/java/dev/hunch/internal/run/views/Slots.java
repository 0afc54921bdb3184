package dev.hunch.internal.run.views;

import dev.hunch.internal.engine.Workspace;
import dev.hunch.internal.journal.ValueProtocol;
import dev.hunch.internal.tuning.ChunkCounts;
import org.jspecify.annotations.Nullable;

/**
 * Holds the slots of one call and sums their counts. Each slot is made by the first thread to use
 * it.
 */
final class Slots {
  private final ValueProtocol protocol;
  private final Workspace workspace;
  private final int threads;

  /** An element is written by the thread that holds its chunk, and published with the chunk. */
  private final @Nullable Slot[] slots;

  Slots(ValueProtocol protocol, Workspace workspace, int threads) {
    this.protocol = protocol;
    this.workspace = workspace;
    this.threads = threads;
    this.slots = new Slot[threads * Workspace.POOLS_PER_THREAD];
  }

  int threads() {
    return threads;
  }

  int count() {
    return slots.length;
  }

  int indexOf(long chunk) {
    return (int) (chunk % slots.length);
  }

  Slot of(long chunk, SlotWindow window) {
    int index = indexOf(chunk);
    Slot slot = slots[index];
    if (slot == null) {
      slot = new Slot(window, protocol, workspace.pool(index));
      slots[index] = slot;
    }
    return slot;
  }

  /** Only while no other thread is in the window. */
  void cancelAll(boolean willRunAgain) {
    for (Slot slot : slots) {
      if (slot != null) {
        slot.cancel(willRunAgain);
      }
    }
  }

  /** The time of the heads' serial steps since the last call. Only between episodes. */
  long drainSerialNanos() {
    long nanos = 0;
    for (Slot slot : slots) {
      if (slot != null) {
        nanos += slot.serialNanos;
        slot.serialNanos = 0;
      }
    }
    return nanos;
  }

  /** What was counted since the last call. Only between episodes. */
  ChunkCounts drainCounts() {
    long speculativeIterations = 0;
    long squashes = 0;
    long overflows = 0;
    long warmth = 0;
    long committedBytes = 0;
    for (Slot slot : slots) {
      if (slot != null) {
        speculativeIterations += slot.speculativeIterations;
        squashes += slot.squashes;
        overflows += slot.overflows;
        warmth += slot.warmth;
        committedBytes += slot.committedBytes;
        slot.speculativeIterations = 0;
        slot.squashes = 0;
        slot.overflows = 0;
        slot.warmth = 0;
        slot.committedBytes = 0;
      }
    }
    return new ChunkCounts(speculativeIterations, squashes, overflows, warmth, committedBytes);
  }
}
