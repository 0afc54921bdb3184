package dev.hunch;

import dev.hunch.internal.attempt.Allocations;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.heap.Allocator;
import java.lang.foreign.Arena;

/**
 * Off-heap memory in which bodies allocate and free space, for lists, trees and meshes.
 *
 * <p>An allocation is named by its offset in {@link #memory()}; no allocation has offset 0, so 0
 * can stand for null. Which offsets are handed out may differ from run to run. Allocating and
 * freeing do not make iterations conflict. The {@linkplain DoubleArray##threads thread rules} and
 * {@linkplain DoubleArray##exceptions other exceptions} are those of the arrays.
 */
public final class TxHeap {
  private final TxSegment memory;
  private final Allocator allocator;

  private TxHeap(TxSegment memory, Allocator allocator) {
    this.memory = memory;
    this.allocator = allocator;
  }

  /**
   * A heap that lives as long as {@code arena} and has room for {@code bytes} of allocations. Its
   * bookkeeping takes another 5% of that on the Java heap.
   *
   * @throws IllegalArgumentException if the size is negative or too large, or the arena is confined
   */
  public static TxHeap allocate(Arena arena, long bytes) {
    Allocator allocator = new Allocator(bytes);
    return new TxHeap(
        TxSegment.wrap(Elements.zeroed(arena, allocator.extent(), Op.BYTE)), allocator);
  }

  /**
   * A new allocation of zeros, aligned to 8 bytes and rounded up to a multiple of that.
   *
   * @return its offset in {@link #memory()}
   * @throws IllegalArgumentException if {@code bytes} is negative
   * @throws IllegalStateException if the heap has no free range that long
   */
  public long malloc(Tx tx, long bytes) {
    if (bytes < 0) {
      throw new IllegalArgumentException("An allocation cannot have " + bytes + " bytes");
    }
    long offset = Allocations.malloc(Attempt.of(tx), allocator, bytes);
    long size = Allocator.roundUp(bytes);
    View view = memory.view(tx);
    if (view.plainWrites) {
      memory.data.segment.asSlice(offset, size).fill((byte) 0);
    } else {
      for (long at = offset; at < offset + size; at += Long.BYTES) {
        view.write(Op.SET | Op.LONG, at, 0);
      }
    }
    return offset;
  }

  /**
   * Gives an allocation back. An atomic block cannot reuse it before it commits.
   *
   * @throws IllegalArgumentException if {@code offset} is not an allocation in use, as in a double
   *     free
   */
  public void free(Tx tx, long offset) {
    Allocations.free(Attempt.of(tx), allocator, offset);
  }

  /** The memory that the offsets refer to. Any thread may ask, in a body or not. */
  public TxSegment memory() {
    return memory;
  }
}
