package dev.hunch.internal.atomic;

import static dev.hunch.internal.memory.Hashing.GOLDEN_RATIO;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import dev.hunch.internal.attempt.View;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Backing;
import dev.hunch.internal.memory.Op;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * An atomic block's view of one array. Logs refer to it by number, which avoids the collector's
 * write barriers.
 */
public class BlockView extends View {

  /** The view's number, shifted as in the header of a log entry. */
  protected final long header;

  /**
   * Where the array starts. A Java array and a mapped file get synthetic addresses, so two cells at
   * one address are known to be the same only if they have the same {@link ArrayData#heapBase} and
   * {@link #shift}.
   */
  final long address;

  /** As {@link Backing#shift}. Two mappings of a file share locks and signatures through it. */
  final long shift;

  /**
   * Whether the array may be a mapped file. A transaction then does not write it in place, and
   * commits every write, in order.
   */
  public final boolean mayBeFile;

  /** Whether the array may have aliases that {@link #address} does not show. */
  public final boolean hidesAliases;

  protected final boolean isWritable;

  /** The segment, if it has the class of ordinary off-heap segments; otherwise null. */
  private final @Nullable MemorySegment offHeap;

  private final BlockWrites blockWrites;
  private final View untrackedPlain;
  private final View untrackedOverlaid;

  public BlockView(BlockWrites blockWrites, ArrayData data, int number) {
    super(data, false);
    this.blockWrites = blockWrites;
    this.offHeap = data.segment.getClass() == ArrayData.NATIVE_CLASS ? data.segment : null;
    this.header = (long) number << CellLog.OP_BITS;
    Backing backing = data.backing();
    this.shift = backing.shift;
    this.address =
        ((System.identityHashCode(data.heapBase) * GOLDEN_RATIO) << 3) + shift + data.start();
    this.mayBeFile = backing.mayBeFile();
    this.hidesAliases = backing.hidesTwins() || (data.heapBase == null && !data.segment.isNative());
    this.isWritable = !data.segment.isReadOnly();
    this.untrackedPlain = new Untracked(true);
    this.untrackedOverlaid = new Untracked(false);
  }

  @Override
  public long read(long offset, int width, long loaded) {
    return blockWrites.read(this, offset, width, loaded);
  }

  @Override
  public void write(int op, long offset, long operand) {
    if (!isWritable) {
      // Throws the JDK's own exception for a read-only segment.
      data.apply(op, offset, operand);
    }
    blockWrites.write(this, op, offset, operand);
    // After the write, so that the write is still in the redo log, where no alias can see it, when
    // the block is abandoned.
    if (hidesAliases) {
      blockWrites.meetUnknownAlias();
    }
  }

  /** Loads a cell from memory. The commonest loads avoid the virtual call of {@code Cells}. */
  public final long load(long offset, int width) {
    MemorySegment memory = offHeap;
    if (memory != null && width == Long.BYTES) {
      return memory.get(JAVA_LONG_UNALIGNED, offset);
    }
    return memory != null && width == Integer.BYTES
        ? memory.get(JAVA_INT_UNALIGNED, offset)
        : data.load(offset, width);
  }

  /**
   * Applies an {@link Op} to memory. The commonest stores avoid the virtual call of {@code Cells}.
   */
  final void store(int op, long offset, long operand) {
    MemorySegment memory = offHeap;
    if (memory != null && (op == (Op.SET | Op.LONG) || op == (Op.SET | Op.DOUBLE))) {
      memory.set(JAVA_LONG_UNALIGNED, offset, operand);
    } else if (memory != null && (op == (Op.SET | Op.INT) || op == (Op.SET | Op.FLOAT))) {
      memory.set(JAVA_INT_UNALIGNED, offset, (int) operand);
    } else {
      data.apply(op, offset, operand);
    }
  }

  /** The number of the aligned word that holds the byte at this offset. */
  public long wordAt(long offset) {
    return (address + offset) >>> 3;
  }

  protected boolean straddles(long offset, int width) {
    return ((address + offset) & 7) + width > Long.BYTES;
  }

  /** An aligned cell never straddles two words. */
  protected boolean isAligned(long offset, int width) {
    return ((address + offset) & (width - 1)) == 0;
  }

  /** Where a cell starts in its word, in bits. */
  int shiftAt(long offset) {
    return (int) ((address + offset) & 7) * Byte.SIZE;
  }

  long maskAt(long offset, int width) {
    return Op.maskOf(width) << shiftAt(offset);
  }

  @Override
  public View untracked() {
    return blockWrites.redo.isEmpty() ? untrackedPlain : untrackedOverlaid;
  }

  /** Reads the block's own writes over current memory, and does not log its reads. */
  private final class Untracked extends View {
    Untracked(boolean plainReads) {
      super(BlockView.this.data, plainReads);
    }

    @Override
    public long read(long offset, int width, long loaded) {
      return blockWrites.readSlowly(BlockView.this, offset, width, false);
    }

    @Override
    public void write(int op, long offset, long operand) {
      BlockView.this.write(op, offset, operand);
    }
  }
}
