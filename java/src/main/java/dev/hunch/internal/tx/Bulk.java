package dev.hunch.internal.tx;

import dev.hunch.internal.memory.Cells;
import dev.hunch.internal.memory.Op;
import java.lang.foreign.MemorySegment;

/** Bulk copies through a view that is not plain, an element at a time. */
public final class Bulk {
  private Bulk() {}

  /**
   * Turns {@code copy}, which was loaded from memory at {@code offset}, into what the view sees.
   */
  public static void correct(View view, long offset, MemorySegment copy, int type) {
    Cells cells = Cells.BY_SEGMENT_CLASS.get(copy.getClass());
    int width = Op.width(type);
    for (long at = 0; at < copy.byteSize(); at += width) {
      long seen = view.read(offset + at, width, cells.load(copy, at, width));
      cells.apply(copy, Op.SET | type, at, seen);
    }
  }

  public static void write(View view, long offset, MemorySegment source, int type) {
    // A plain copy allows for overlap, which arises when the source array is also the wrapped one.
    boolean overlaps = source.asOverlappingSlice(view.region.segment).isPresent();
    MemorySegment values =
        overlaps
            ? MemorySegment.ofArray(new byte[(int) source.byteSize()]).copyFrom(source)
            : source;
    Cells cells = Cells.BY_SEGMENT_CLASS.get(values.getClass());
    int width = Op.width(type);
    for (long at = 0; at < values.byteSize(); at += width) {
      view.write(Op.SET | type, offset + at, cells.load(values, at, width));
    }
  }
}
