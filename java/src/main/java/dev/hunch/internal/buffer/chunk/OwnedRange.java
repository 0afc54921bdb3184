package dev.hunch.internal.buffer.chunk;

import dev.hunch.internal.buffer.SavedCells;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Holds the range of an {@link Ownable} that one thread may write in place, and a saved copy of its
 * old values.
 *
 * <p>Each cell has a mark. The bounds check on the array of marks is the copy's check that it owns
 * the cell. Only marked cells are restored, since another thread of the program may be using the
 * others.
 */
public final class OwnedRange {
  /** A mark has a bit for each field. */
  public static final int MOST_FIELDS = Byte.SIZE;

  private static final byte[] NO_MARKS = {};

  /** The overhead of a row's saved values and marks, apart from their elements. */
  private static final int BYTES_PER_ROW = 48;

  /**
   * An array of saved values may be longer than needed by 1 / SPARE, so that it can be reused when
   * the range changes a little.
   */
  private static final int SPARE = 4;

  // The first unit: its index, and for a segment its address.
  public int start;
  public long address;

  // The range of the previous partition: its first unit, relative to this range's, and its length.
  public int previousStart;
  public int previousUnits;

  /** A mark for each unit; empty if the units are rows. */
  public byte[] marks = NO_MARKS;

  /** A mark for each element of each row. */
  public byte[][] rowMarks = {};

  /** The old values: an array for each row or for each field, and otherwise a single array. */
  private @Nullable Object[] saved = {};

  private long heldBytes;

  // Null unless a save is complete.
  private @Nullable Ownable ownable;
  private @Nullable Object memory;

  private long first;
  private long units;

  OwnedRange() {}

  /** Whether this range contains a segment's cell of {@code 1 << shift} bytes. */
  public boolean holds(long where, int shift) {
    return Long.compareUnsigned(Long.rotateRight(where - address, shift), units) < 0;
  }

  /**
   * The unit of a segment's cell, relative to the start of this range; {@code Integer.MIN_VALUE} if
   * the cell is not aligned or is too far away.
   */
  public int unitAt(long where, int shift) {
    long offset = where - address;
    int unit = (int) (offset >> shift);
    return (long) unit << shift == offset ? unit : Integer.MIN_VALUE;
  }

  /**
   * Saves the units from {@code from} up to {@code to}. Returns false if that needs more than
   * {@code mostBytes}.
   */
  boolean save(Ownable what, Object object, long from, long to, long mostBytes) {
    long bytes = bytesFor(what, object, from, to);
    if (from > to || bytes > Math.min(mostBytes, Integer.MAX_VALUE)) {
      return false;
    }
    heldBytes = bytes;
    first = from;
    units = to - from;
    previousUnits = 0;
    start = (int) from;
    address = Ownable.addressOf(object) + from * what.width();
    int count = (int) (to - from);
    saved =
        Arrays.copyOf(
            saved, what.kind() == Ownable.Kind.ROWS ? count : Math.max(1, what.fields().size()));
    marks = what.kind() == Ownable.Kind.ROWS ? NO_MARKS : sized(marks, count);
    rowMarks = Arrays.copyOf(rowMarks, what.kind() == Ownable.Kind.ROWS ? count : 0);
    switch (what.kind()) {
      case ELEMENTS -> saveCells(0, object, from, count);
      case BYTES -> saveCells(0, object, from * what.width(), count * what.width());
      case ROWS -> saveRows((Object[]) object);
      case FIELDS -> saveFields((Object[]) object, what.fields());
    }
    ownable = what;
    memory = object;
    return true;
  }

  private static long bytesFor(Ownable what, Object object, long from, long to) {
    long cells = (to - from) * Math.max(1, what.fields().size());
    for (long unit = from; what.kind() == Ownable.Kind.ROWS && unit < to; unit++) {
      cells += lengthOf(((Object[]) object)[(int) unit]);
    }
    long rows = what.kind() == Ownable.Kind.ROWS ? to - from : 0;
    return cells * what.width() * (SPARE + 1) / SPARE + cells + rows * BYTES_PER_ROW;
  }

  /**
   * The length of a row of primitives. Zero for any other object, since the body cannot store to
   * it.
   */
  private static int lengthOf(@Nullable Object row) {
    return row != null && row.getClass().isArray() && !(row instanceof Object[])
        ? Array.getLength(row)
        : 0;
  }

  private static byte[] sized(byte @Nullable [] old, int length) {
    return old != null && old.length == length ? old : new byte[length];
  }

  void markAll(boolean written) {
    byte mark = (byte) (written ? -1 : 0);
    Arrays.fill(marks, mark);
    for (int unit = 0; ownable != null && unit < rowMarks.length; unit++) {
      Arrays.fill(rowMarks[unit], mark);
    }
  }

  private Object room(int index, Class<?> cell, int length) {
    Object old = saved[index];
    if (old == null
        || old.getClass().componentType() != cell
        || Array.getLength(old) < length
        || Array.getLength(old) > length + length / SPARE) {
      old = Array.newInstance(cell, length + length / (2 * SPARE));
      saved[index] = old;
    }
    return old;
  }

  private void saveCells(int index, Object cells, long from, int count) {
    Class<?> cell = cells instanceof MemorySegment ? byte.class : cells.getClass().componentType();
    SavedCells.copyOut(cells, null, from, room(index, cell, count), 0, count);
  }

  private void saveRows(Object[] rows) {
    for (int unit = 0; unit < rowMarks.length; unit++) {
      int length = lengthOf(rows[start + unit]);
      rowMarks[unit] = sized(rowMarks[unit], length);
      if (length > 0) {
        saveCells(unit, rows[start + unit], 0, length);
      }
    }
  }

  private void saveFields(Object[] objects, List<Field> fields) {
    for (int index = 0; index < fields.size(); index++) {
      Field field = fields.get(index);
      Object values = room(index, field.getType(), marks.length);
      for (int unit = 0; unit < marks.length; unit++) {
        if (field.getDeclaringClass().isInstance(objects[start + unit])) {
          SavedCells.copyOut(objects[start + unit], field, 0, values, unit, 1);
        }
      }
    }
  }

  /** Sets the range of the previous partition, to which writes are spilled. */
  void follow(long from, long to) {
    boolean isNear = Math.abs(from - first) + (to - from) < Integer.MAX_VALUE;
    previousStart = isNear ? (int) (from - first) : 0;
    previousUnits = isNear ? (int) (to - from) : 0;
  }

  /** Marks a logged cell of this range. */
  void mark(long where, @Nullable Field field) {
    if (ownable != null) {
      int unit = (int) (ownable.unitOf(where, Ownable.addressOf(memory)) - first);
      if (ownable.kind() == Ownable.Kind.ROWS) {
        rowMarks[unit][(int) where] = 1;
      } else {
        marks[unit] |= (byte) ownable.markOf(field);
      }
    }
  }

  /** The first marked unit, and one past the last; equal if none is marked. */
  long[] written() {
    int from = 0;
    int to = marks.length;
    while (from < to && marks[from] == 0) {
      from++;
    }
    while (from < to && marks[to - 1] == 0) {
      to--;
    }
    return new long[] {first + from, first + to};
  }

  /** Restores the old values of the marked cells. */
  void restore() {
    if (ownable == null || memory == null) {
      return;
    }
    switch (ownable.kind()) {
      case ELEMENTS -> restoreCells(0, marks, memory, first, 1);
      case BYTES -> restoreCells(0, marks, memory, first, ownable.width());
      case ROWS -> {
        for (int unit = 0; unit < rowMarks.length; unit++) {
          restoreCells(unit, rowMarks[unit], ((Object[]) memory)[start + unit], 0, 1);
        }
      }
      case FIELDS -> restoreFields((Object[]) memory, ownable.fields());
    }
  }

  private void restoreCells(int index, byte[] written, Object cells, long offset, int scale) {
    for (int from = 0, to = 0; from < written.length; from = ++to) {
      while (to < written.length && written[to] != 0) {
        to++;
      }
      if (to > from) {
        Object values = Objects.requireNonNull(saved[index]);
        try {
          SavedCells.copyBack(
              values, from * scale, cells, null, (offset + from) * scale, (to - from) * scale);
        } catch (IllegalStateException closed) {
          // Another thread has closed the arena, so its cells are gone.
          return;
        }
      }
    }
  }

  private void restoreFields(Object[] objects, List<Field> fields) {
    for (int index = 0; index < fields.size(); index++) {
      Field field = fields.get(index);
      Object values = Objects.requireNonNull(saved[index]);
      for (int unit = 0; unit < marks.length; unit++) {
        if ((marks[unit] >> index & 1) != 0
            && field.getDeclaringClass().isInstance(objects[start + unit])) {
          SavedCells.copyBack(values, unit, objects[start + unit], field, 0, 1);
        }
      }
    }
  }

  /** Drops the references to the user's objects. After this, {@link #restore} does nothing. */
  void release() {
    ownable = null;
    memory = null;
  }

  long heldBytes() {
    return heldBytes;
  }
}
