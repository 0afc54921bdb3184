package dev.hunch.internal.attempt;

import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Op;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/**
 * Carries out the reads and writes of one attempt on one array.
 *
 * <p>Every accessor, ordinary or specialised, has the same shape. A read loads from the segment and
 * then, unless {@link #plainReads}, lets {@link #read} correct the value. A write goes to the
 * segment if {@link #plainWrites}, and to {@link #write} if not. Offsets are in bytes from the
 * start of the array, and already checked.
 */
public abstract class View {
  public final ArrayData data;
  public final boolean plainReads;
  public boolean plainWrites;

  protected View(ArrayData data, boolean plainReads) {
    this.data = data;
    this.plainReads = plainReads;
  }

  /**
   * The bits that this attempt sees in a cell, where memory held {@code loaded}. No other access
   * may come between that load and this call.
   */
  public long read(long offset, int width, long loaded) {
    return loaded;
  }

  /** {@link #read} in the byte order of a layout. */
  public final long read(ValueLayout layout, long offset, long loaded) {
    return reorder(layout, read(offset, (int) layout.byteSize(), reorder(layout, loaded)));
  }

  /** The view for reads that must not make an atomic block conflict. */
  public View untracked() {
    return this;
  }

  /** Applies an {@link Op} to a cell. */
  public abstract void write(int op, long offset, long operand);

  /** Stores a value of a layout, at an offset that is not yet checked. */
  public final void write(ValueLayout layout, long offset, long bits) {
    write(storeOf(layout, offset), offset, reorder(layout, bits));
  }

  // Specialised code calls the next two methods directly, so that the JIT folds a constant layout
  // away.

  /** Checks the offset, and returns the {@link Op} that stores a value of the layout. */
  public final int storeOf(ValueLayout layout, long offset) {
    data.checkStore(layout, offset);
    return Op.SET | Long.numberOfTrailingZeros(layout.byteSize());
  }

  /** Converts between the byte order of a layout and the processor's. */
  public static long reorder(ValueLayout layout, long bits) {
    return layout.order() == ByteOrder.nativeOrder()
        ? bits
        : Long.reverseBytes(bits) >>> (Long.SIZE - Byte.SIZE * layout.byteSize());
  }
}
