package dev.hunch.internal.protocol.signature;

import dev.hunch.internal.buffer.simd.SignatureOps;
import dev.hunch.internal.protocol.shared.Signature;
import java.util.Arrays;

/**
 * Keeps, in a ring, the write signatures of the commits that a running chunk may have overlapped.
 * The head writes it, plainly. A worker reads it only while the head waits for that worker.
 */
final class CommitLog {
  private final Signature[] writes;
  private final long[] versions;
  private int oldest;
  private int size;

  /** The version of the last commit that was dropped. */
  private long lastDropped;

  CommitLog(int entries, int bits, SignatureOps ops) {
    writes = new Signature[entries];
    versions = new long[entries];
    Arrays.setAll(writes, _ -> new Signature(bits, ops));
  }

  /** A full log merges its two oldest entries, which can add false conflicts but hides none. */
  void add(long version, Signature written) {
    if (size == writes.length) {
      writes[indexOf(1)].addAll(writes[oldest]);
      dropOldest();
    }
    writes[indexOf(size)].addAll(written);
    versions[indexOf(size++)] = version;
  }

  /** Drops the commits that were in memory before any running chunk began. */
  void dropUpTo(long version) {
    while (size > 0 && versions[oldest] <= version) {
      lastDropped = versions[oldest];
      dropOldest();
    }
  }

  private void dropOldest() {
    writes[oldest].clear();
    oldest = indexOf(1);
    size--;
  }

  /** Whether a commit after {@code start} may have written some of the reads. */
  boolean conflicts(Signature reads, long start) {
    for (int entry = 0; entry < size; entry++) {
      if (versions[indexOf(entry)] > start && reads.intersects(writes[indexOf(entry)])) {
        return true;
      }
    }
    // The head may drop a commit after a chunk has read the clock but before it has published its
    // start. Such a chunk cannot be checked, so any read counts as a conflict.
    return start < lastDropped && !reads.isEmpty();
  }

  private int indexOf(int entry) {
    return (oldest + entry) % writes.length;
  }
}
