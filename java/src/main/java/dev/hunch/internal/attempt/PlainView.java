package dev.hunch.internal.attempt;

import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Op;
import java.lang.foreign.MemorySegment;

/** A view that reads and writes memory directly, and tracks nothing. */
public final class PlainView extends View {
  /** Serves every array: accessors never call a view whose reads and writes are both plain. */
  public static final View ANY = new PlainView(new ArrayData(MemorySegment.NULL, Op.BYTE));

  public PlainView(ArrayData data) {
    super(data, true);
    plainWrites = true;
  }

  @Override
  public void write(int op, long offset, long operand) {
    data.apply(op, offset, operand);
  }
}
