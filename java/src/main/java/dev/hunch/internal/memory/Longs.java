package dev.hunch.internal.memory;

import java.util.Arrays;

/** A growing list of {@code long}s, without boxing. */
public final class Longs {
  private long[] values = new long[8];
  private int size;

  public void add(long value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, 2 * size);
    }
    values[size++] = value;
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
