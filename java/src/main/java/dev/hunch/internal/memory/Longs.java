package dev.hunch.internal.memory;

import java.util.Arrays;

/** A growing list of {@code long}s, without boxes. */
public final class Longs {
  private long[] values = new long[8];
  private int size;

  public void add(long value) {
    reserve(1);
    values[size++] = value;
  }

  /** Makes room for a few more values, so that adding them cannot fail. */
  public void reserve(int more) {
    if (size + more > values.length) {
      values = Arrays.copyOf(values, 2 * values.length);
    }
  }

  public long get(int index) {
    return values[index];
  }

  public long removeLast() {
    return values[--size];
  }

  public int size() {
    return size;
  }

  /** Keeps the first {@code newSize} values. */
  public void truncate(int newSize) {
    size = Math.min(size, newSize);
  }
}
