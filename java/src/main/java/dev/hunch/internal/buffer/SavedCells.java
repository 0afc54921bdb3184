package dev.hunch.internal.buffer;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.MemorySegment;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds the old values that one thread saves before it writes in place, in order, in one array for
 * each type. It is reused from loop to loop.
 */
public final class SavedCells {
  private static final List<Class<?>> TYPES =
      List.of(
          double.class,
          byte.class,
          int.class,
          long.class,
          float.class,
          short.class,
          char.class,
          boolean.class,
          Object.class);
  private static final int[] WIDTHS = {8, 1, 4, 8, 4, 2, 2, 1, 8};
  private static final int REFERENCES = TYPES.size() - 1;

  private final long limitBytes;
  private final Object[] arrays = new Object[TYPES.size()];
  private final int[] used = new int[TYPES.size()];
  private long peakBytes;

  public SavedCells(long limitBytes) {
    this.limitBytes = limitBytes;
    for (int type = 0; type < arrays.length; type++) {
      arrays[type] = Array.newInstance(TYPES.get(type), 0);
    }
  }

  /** The number that stands for a type of cell in the other methods. */
  public static int typeOf(Class<?> cell) {
    return cell.isPrimitive() ? TYPES.indexOf(cell) : REFERENCES;
  }

  public static int widthOf(int type) {
    return WIDTHS[type];
  }

  /** Takes the next {@code count} cells of a type, and returns where they are in {@link #array}. */
  public int advance(int type, int count) {
    int start = used[type];
    if (start + count > Array.getLength(arrays[type])) {
      grow(type, start + count);
    }
    used[type] += count;
    return start;
  }

  /** The saved values of a type. {@link #advance} replaces the array when it needs more room. */
  public Object array(int type) {
    return arrays[type];
  }

  /** Goes back to the first cells, to read them in the order in which they were saved. */
  public void rewind() {
    Arrays.fill(used, 0);
  }

  /** Rewinds, and drops the references to the user's objects. */
  public void clear() {
    Arrays.fill((@Nullable Object[]) arrays[REFERENCES], 0, used[REFERENCES], null);
    rewind();
  }

  private void grow(int type, int needed) {
    long doubled = Math.max(needed, 2L * Array.getLength(arrays[type]));
    boolean fits =
        heldBytes() + (doubled - Array.getLength(arrays[type])) * WIDTHS[type] <= limitBytes;
    for (int other = 0; !fits && other < arrays.length; other++) {
      resize(other, used[other]);
    }
    resize(type, fits ? (int) doubled : needed);
    peakBytes = Math.max(peakBytes, heldBytes());
  }

  private void resize(int type, int length) {
    Object resized = Array.newInstance(TYPES.get(type), length);
    System.arraycopy(arrays[type], 0, resized, 0, used[type]);
    arrays[type] = resized;
  }

  public long heldBytes() {
    long bytes = 0;
    for (int type = 0; type < arrays.length; type++) {
      bytes += (long) Array.getLength(arrays[type]) * WIDTHS[type];
    }
    return bytes;
  }

  public long peakBytes() {
    return peakBytes;
  }

  /** Saves a field of an object, or else a range of an array or of the bytes of a segment. */
  public static void copyOut(
      Object memory, @Nullable Field field, long start, Object saved, int at, int count) {
    if (field != null) {
      copyOut(memory, field, saved, at);
    } else if (memory instanceof MemorySegment segment) {
      MemorySegment.copy(segment, JAVA_BYTE, start, saved, at, count);
    } else {
      System.arraycopy(memory, (int) start, saved, at, count);
    }
  }

  /** Avoids boxing for the common types. */
  private static void copyOut(Object owner, Field field, Object saved, int at) {
    try {
      switch (saved) {
        case double[] doubles -> doubles[at] = field.getDouble(owner);
        case float[] floats -> floats[at] = field.getFloat(owner);
        case long[] longs -> longs[at] = field.getLong(owner);
        case int[] ints -> ints[at] = field.getInt(owner);
        default -> Array.set(saved, at, field.get(owner));
      }
    } catch (IllegalAccessException e) {
      throw new LinkageError("The analysis accepted a field that is not accessible", e);
    }
  }

  public static void copyBack(
      Object saved, int at, Object memory, @Nullable Field field, long start, int count) {
    if (field != null) {
      try {
        field.set(memory, Array.get(saved, at));
      } catch (IllegalAccessException e) {
        throw new LinkageError("The analysis accepted a field that is not accessible", e);
      }
    } else if (memory instanceof MemorySegment segment) {
      MemorySegment.copy(saved, at, segment, JAVA_BYTE, start, count);
    } else {
      System.arraycopy(saved, at, memory, (int) start, count);
    }
  }
}
