package dev.hunch.internal.protocol.keyed;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Counts the writes that reach memory, so that an opaque reader checks all its reads again only
 * when there has been one.
 */
final class WriteCount {
  /** Written by the head, after a write's report and before its store; release. */
  private final AtomicLong count = new AtomicLong();

  void increment() {
    count.setRelease(count.getPlain() + 1);
  }

  long get() {
    return count.getAcquire();
  }
}
