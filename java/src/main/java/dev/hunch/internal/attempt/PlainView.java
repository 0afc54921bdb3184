package dev.hunch.internal.attempt;

import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Region;
import java.lang.foreign.MemorySegment;

/** Memory as it is, with nothing tracked. */
public final class PlainView extends View {
  /** Serves every region, since accessors never call a view that is plain both ways. */
  public static final View ANY = new PlainView(new Region(MemorySegment.NULL, Op.BYTE));

  public PlainView(Region region) {
    super(region, true);
    plainWrites = true;
  }

  @Override
  public void write(int op, long offset, long operand) {
    region.apply(op, offset, operand);
  }
}
