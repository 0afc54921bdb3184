package dev.hunch.internal.protocol.signature;

import dev.hunch.internal.buffer.simd.SignatureOps;
import dev.hunch.internal.protocol.shared.Signature;
import java.util.Arrays;

/**
 * The write signatures of the commits that a running chunk may have overlapped, in a ring. The head
 * writes it, plainly. A worker reads it only while the head waits for that worker.
 */
final class CommitLog {
  private final Signature[] writes;
  private final long[] versions;
  private int oldest;
  private int size;

  /** The last commit that was dropped. */
  private long forgotten;

  CommitLog(int entries, int bits, SignatureOps ops) {
    writes = new Signature[entries];
    versions = new long[entries];
    Arrays.setAll(writes, _ -> new Signature(bits, ops));
  }

  /** A full log joins its two oldest entries, which can only add false conflicts. */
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
      forgotten = versions[oldest];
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
    // A chunk can be overlooked between reading the clock and showing what it read there.
    return start < forgotten && !reads.isEmpty();
  }

  private int indexOf(int entry) {
    return (oldest + entry) % writes.length;
  }
}
