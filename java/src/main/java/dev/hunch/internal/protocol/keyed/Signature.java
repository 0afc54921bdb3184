package dev.hunch.internal.protocol.keyed;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.hunch.internal.buffer.simd.SignatureOps;
import dev.hunch.internal.protocol.CannotSpeculate;
import java.lang.foreign.MemorySegment;

/**
 * A set of keys as a Bloom filter with one hash: it may hold more than was added, never less.
 *
 * <p>One thread at a time writes it, plainly. Others may read it, behind fences of their own.
 */
final class Signature {
  private final MemorySegment bits;
  private final SignatureOps ops;
  private final int shift;
  private boolean empty = true;

  private Signature(MemorySegment bits, SignatureOps ops) {
    this.bits = bits;
    this.ops = ops;
    this.shift = Long.numberOfTrailingZeros(bits.byteSize() * Byte.SIZE);
  }

  /** Empty signatures of the configured size. A run asks once. */
  static Signature[] allocate(RunContext run, int count) throws CannotSpeculate {
    SharedTables tables = SharedTables.forSignatures(run, count);
    Signature[] signatures = new Signature[count];
    for (int i = 0; i < count; i++) {
      signatures[i] = new Signature(tables.table(i), run.simd().forSignatures());
    }
    return signatures;
  }

  /** Returns whether the signature changed. */
  boolean add(long key) {
    int bit = KeySpace.hash(key, shift);
    long word = bits.getAtIndex(JAVA_LONG, bit / Long.SIZE);
    if ((word & 1L << bit) != 0) {
      return false;
    }
    empty = false;
    bits.setAtIndex(JAVA_LONG, bit / Long.SIZE, word | 1L << bit);
    return true;
  }

  /** Adds the one or two words of a cell, and returns whether the signature changed. */
  boolean add(KeySpace space, long offset, int width) {
    boolean first = add(space.keyOf(offset));
    return add(space.keyOf(offset + width - 1)) || first;
  }

  boolean mayHold(KeySpace space, long offset, int width) {
    return mayHold(space.keyOf(offset)) || mayHold(space.keyOf(offset + width - 1));
  }

  private boolean mayHold(long key) {
    int bit = KeySpace.hash(key, shift);
    return (bits.getAtIndex(JAVA_LONG, bit / Long.SIZE) & 1L << bit) != 0;
  }

  boolean intersects(Signature other) {
    return !empty && !other.empty && ops.intersect(bits, other.bits);
  }

  void clear() {
    if (!empty) {
      bits.fill((byte) 0);
      empty = true;
    }
  }
}
