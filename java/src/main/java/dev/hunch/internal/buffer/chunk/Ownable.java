package dev.hunch.internal.buffer.chunk;

import java.lang.foreign.MemorySegment;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Describes memory that a body writes by one index, so that threads can own ranges of it. A
 * <i>unit</i> is the memory that one index selects.
 *
 * @param fixed the number of its array or segment among the fixed objects
 * @param width the bytes of a cell
 * @param fields for {@link Kind#FIELDS}, those that the body writes
 * @param isRead whether the body reads what it writes there
 */
public record Ownable(int fixed, Kind kind, int width, List<Field> fields, boolean isRead) {
  public enum Kind {
    /** A unit is an element of an array of numbers. */
    ELEMENTS,
    /** A unit is a cell of a segment, all of whose written cells have one width. */
    BYTES,
    /** A unit is a row of an array of arrays. */
    ROWS,
    /** A unit is an object in an array. */
    FIELDS
  }

  /** Whether its fixed object is an array of other objects. */
  public boolean isIndirect() {
    return kind == Kind.ROWS || kind == Kind.FIELDS;
  }

  /** The bit that a store sets in the mark of its unit. */
  public int markOf(@Nullable Field field) {
    return field == null ? 1 : 1 << fields.indexOf(field);
  }

  /** How many units the fixed object has. */
  public long lengthOf(@Nullable Object memory) {
    if (kind == Kind.BYTES) {
      return memory instanceof MemorySegment segment ? segment.byteSize() / width : 0;
    }
    return memory != null && memory.getClass().isArray() ? Array.getLength(memory) : 0;
  }

  public static long addressOf(@Nullable Object memory) {
    return memory instanceof MemorySegment segment ? segment.address() : 0;
  }

  /** The unit of a logged cell. A cell that is not aligned gets a unit that is out of bounds. */
  public long unitOf(long where, long address) {
    return switch (kind) {
      case BYTES -> Long.rotateRight(where - address, Integer.numberOfTrailingZeros(width));
      case ROWS -> where >>> Integer.SIZE;
      case ELEMENTS, FIELDS -> where;
    };
  }
}
