package dev.hunch.internal.protocol.shared;

import dev.hunch.internal.buffer.chunk.CannotSpeculate;
import dev.hunch.internal.buffer.simd.SignatureOps;
import dev.hunch.internal.settings.Settings;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * A set of keys as a Bloom filter with one hash: it may hold more than was added, never less.
 * Neighbouring keys get neighbouring bits, so chunks that sweep an array do not collide.
 *
 * <p>One thread at a time writes it, plainly. Other threads may read it, and must supply their own
 * fences.
 */
public final class Signature {
  private static final int MOST_AUTO_BITS = 1 << 16;

  private final long[] words;
  private final MemorySegment memory;
  private final SignatureOps ops;
  private boolean isEmpty = true;

  public Signature(int bits, SignatureOps ops) {
    this.words = new long[bits / Long.SIZE];
    this.memory = MemorySegment.ofArray(words);
    this.ops = ops;
  }

  /** The size of each of {@code count} signatures that may take {@code room} bytes together. */
  public static int bitsFor(Settings settings, int count, long room) throws CannotSpeculate {
    int bits = settings.signatureBits();
    if (bits == Settings.AUTO_SIGNATURE_BITS) {
      long fitting = Long.highestOneBit(Math.min(room / count, MOST_AUTO_BITS)) * Byte.SIZE;
      bits = Math.clamp(fitting, Settings.MIN_SIGNATURE_BITS, MOST_AUTO_BITS);
    }
    CannotSpeculate.requireRoom((long) count * bits / Byte.SIZE, room);
    return bits;
  }

  /** Returns whether the signature changed. */
  public boolean add(int key) {
    long[] all = words;
    int word = (key >>> 6) & (all.length - 1);
    long old = all[word];
    if ((old & 1L << key) != 0) {
      return false;
    }
    isEmpty = false;
    all[word] = old | 1L << key;
    return true;
  }

  public void addAll(Signature other) {
    isEmpty &= other.isEmpty;
    for (int word = 0; word < words.length; word++) {
      words[word] |= other.words[word];
    }
  }

  public boolean mayHold(int key) {
    return (words[(key >>> 6) & (words.length - 1)] & 1L << key) != 0;
  }

  /** The index of the first set bit at or after {@code from}; negative if there is none. */
  public int nextBit(int from) {
    long mask = -1L << from;
    for (int word = from >>> 6; word < words.length && !isEmpty; word++, mask = -1) {
      if ((words[word] & mask) != 0) {
        return word * Long.SIZE + Long.numberOfTrailingZeros(words[word] & mask);
      }
    }
    return -1;
  }

  public boolean intersects(Signature other) {
    return !isEmpty && !other.isEmpty && ops.intersect(memory, other.memory);
  }

  public boolean isEmpty() {
    return isEmpty;
  }

  public void clear() {
    if (!isEmpty) {
      Arrays.fill(words, 0);
      isEmpty = true;
    }
  }

  public int bits() {
    return words.length * Long.SIZE;
  }
}
