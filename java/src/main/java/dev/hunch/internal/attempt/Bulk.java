package dev.hunch.internal.attempt;

import dev.hunch.internal.memory.Cells;
import dev.hunch.internal.memory.Op;
import java.lang.foreign.MemorySegment;

/** Copies ranges element by element, for a view that does not allow direct access. */
public final class Bulk {
  private Bulk() {}

  /** Fills {@code target} with what the view sees from {@code offset} on. */
  public static void read(View view, long offset, MemorySegment target, int type) {
    // As in write(), the target may be the wrapped array itself.
    boolean overlaps = target.asOverlappingSlice(view.data.segment).isPresent();
    MemorySegment copy =
        overlaps ? MemorySegment.ofArray(new byte[(int) target.byteSize()]) : target;
    Cells cells = Cells.BY_SEGMENT_CLASS.get(copy.getClass());
    int width = Op.width(type);
    for (long at = 0; at < copy.byteSize(); at += width) {
      long seen = view.read(offset + at, width, view.data.load(offset + at, width));
      cells.apply(copy, Op.SET | type, at, seen);
    }
    if (overlaps) {
      target.copyFrom(copy);
    }
  }

  public static void write(View view, long offset, MemorySegment source, int type) {
    // A plain copy allows for overlap, which arises when the source array is also the wrapped one.
    boolean overlaps = source.asOverlappingSlice(view.data.segment).isPresent();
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
