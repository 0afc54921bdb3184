package dev.hunch.internal.run.hardware;

import java.util.concurrent.atomic.AtomicIntegerArray;

/** The chunk that may commit. It has its cache lines to itself, since transactions read it. */
final class Turn {
  private static final int PADDING = 32;

  /** Written by the thread that has committed the chunk before, with release. */
  private final AtomicIntegerArray cell = new AtomicIntegerArray(2 * PADDING);

  int get() {
    return cell.getAcquire(PADDING);
  }

  void passTo(int chunk) {
    cell.setRelease(PADDING, chunk);
  }
}
