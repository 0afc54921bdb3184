package dev.hunch.internal.buffer.chunk;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * Supplies the segments that hold the values of one bulk access. A short native range gets native
 * memory, since a heap segment would enter the JIT's profile of the JDK's methods, and slow the
 * user's own calls of them.
 */
final class Blanks {
  private static final long LONGEST_NATIVE = 4096;

  /** Its two halves are used in turn, since an access needs at most two segments. */
  private @Nullable MemorySegment memory;

  private long nextHalf;

  /** A segment of the same size, with any contents. The second call after this one may reuse it. */
  MemorySegment like(MemorySegment range) {
    long bytes = range.byteSize();
    if (!range.isNative() || bytes > LONGEST_NATIVE) {
      long words = Math.ceilDiv(bytes, Long.BYTES);
      Guards.requireSmall((double) words);
      return MemorySegment.ofArray(new long[(int) words]).asSlice(0, bytes);
    }
    if (memory == null) {
      memory = Arena.ofAuto().allocate(2 * LONGEST_NATIVE, Long.BYTES);
    }
    nextHalf ^= LONGEST_NATIVE;
    return memory.asSlice(nextHalf, bytes);
  }
}
