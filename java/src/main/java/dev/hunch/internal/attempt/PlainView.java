package dev.hunch.internal.attempt;

import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Op;
import java.lang.foreign.MemorySegment;

/** Memory as it is, with nothing tracked. */
public final class PlainView extends View {
  /** Serves every array, since accessors never call a view that is plain both ways. */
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
