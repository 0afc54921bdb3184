package dev.hunch.internal.run.fork;

import java.util.concurrent.atomic.AtomicLong;

/** How the joins of one call of a region have ended. Any strand writes its fields, atomically. */
final class JoinStats {
  private final AtomicLong squashes = new AtomicLong();
  private final AtomicLong kept = new AtomicLong();
  private final AtomicLong commitNanos = new AtomicLong();

  void countJoin(boolean wasKept) {
    (wasKept ? kept : squashes).incrementAndGet();
  }

  /** Counts time spent validating a fork against memory and committing it. */
  void countCommit(long nanos) {
    commitNanos.addAndGet(nanos);
  }

  long squashes() {
    return squashes.get();
  }

  /** By how many the squashes outnumber the forks that were kept. */
  long excessSquashes() {
    return squashes.get() - kept.get();
  }

  long commitNanos() {
    return commitNanos.get();
  }
}
