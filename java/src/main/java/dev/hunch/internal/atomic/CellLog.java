package dev.hunch.internal.atomic;

import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Op;
import java.util.Arrays;

/** A list of cells, each with an {@link Op} and a value, in the order in which they were added. */
public class CellLog {
  private static final int OP_BITS = 8;

  /**
   * One place in a log, which is used again by each block. An append to an object checks one index,
   * where parallel arrays would check three.
   */
  @SuppressWarnings("NullAway.Init") // An entry is read only once it has been put.
  public static final class Entry {
    public ArrayData data;

    /** The offset, above the {@code Op}. */
    private long where;

    public long value;

    /** The entry after this one, which may be unused. Walking these checks no index. */
    Entry next;

    public int op() {
      return (int) where & ((1 << OP_BITS) - 1);
    }

    public int width() {
      return Op.width(op());
    }

    public long offset() {
      return where >>> OP_BITS;
    }

    /** As {@link ArrayData#wordAt}. */
    public long word() {
      return data.wordAt(offset());
    }
  }

  private Entry[] entries = {};

  public int size;

  /** In a log of reads: how many of the first are known to be from one state of memory. */
  public int consistent;

  public CellLog(int capacity) {
    growTo(capacity);
  }

  public final Entry get(int ordinal) {
    return entries[ordinal];
  }

  public final boolean isEmpty() {
    return size == 0;
  }

  public final void append(ArrayData data, int op, long offset, long value) {
    if (size == capacity()) {
      growTo(Math.multiplyExact(2, size));
    }
    put(data, op, offset, value);
  }

  private void growTo(int capacity) {
    Entry[] more = Arrays.copyOf(entries, capacity);
    for (int ordinal = entries.length; ordinal < capacity; ordinal++) {
      more[ordinal] = new Entry();
      if (ordinal > 0) {
        more[ordinal - 1].next = more[ordinal];
      }
    }
    entries = more;
  }

  final int capacity() {
    return entries.length;
  }

  /** Appends an entry to a log that is below its {@link #capacity}. */
  @SuppressWarnings("ReferenceEquality") // Each array has one ArrayData.
  final void put(ArrayData data, int op, long offset, long value) {
    Entry entry = entries[size];
    entry.value = value;
    entry.where = offset << OP_BITS | op;
    // The last block mostly left the same array here, and storing a reference costs a fence.
    if (entry.data != data) {
      entry.data = data;
    }
    size++;
  }
}
