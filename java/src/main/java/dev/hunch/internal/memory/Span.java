package dev.hunch.internal.memory;

import java.util.List;

/**
 * Presents overlapping arrays as one stretch of memory. Offsets count from its first byte, so a
 * cell has the same offset through every array.
 */
public final class Span implements Store {
  private final ArrayData[] arrays;
  private final long start;

  public Span(List<ArrayData> arrays) {
    this.arrays = arrays.toArray(new ArrayData[0]);
    long lowest = Long.MAX_VALUE;
    for (ArrayData data : this.arrays) {
      lowest = Math.min(lowest, data.start());
    }
    this.start = lowest;
  }

  public int size() {
    return arrays.length;
  }

  public ArrayData data(int index) {
    return arrays[index];
  }

  /** Where an array of this span begins in it. */
  public long offsetOf(ArrayData data) {
    return data.start() - start;
  }

  /** Whether every array begins a whole number of 8-byte words into the span. */
  public boolean isInStepWithWords() {
    for (ArrayData data : arrays) {
      if (offsetOf(data) % Long.BYTES != 0) {
        return false;
      }
    }
    return true;
  }

  public boolean isAlive() {
    for (ArrayData data : arrays) {
      if (!data.isAlive()) {
        return false;
      }
    }
    return true;
  }

  @Override
  public long load(long offset, int width) {
    ArrayData data = holderOf(offset, width, false);
    return data.load(offset - offsetOf(data), width);
  }

  @Override
  public void apply(int op, long offset, long operand) {
    ArrayData data = holderOf(offset, Op.width(op), true);
    data.apply(op, offset - offsetOf(data), operand);
  }

  /** An array that contains the whole cell. */
  public ArrayData holderOf(long offset, int width, boolean writable) {
    for (ArrayData data : arrays) {
      if (start + offset >= data.start()
          && start + offset + width <= data.end()
          && !(writable && data.readOnly)) {
        return data;
      }
    }
    throw new IndexOutOfBoundsException("No array holds " + width + " bytes at " + offset);
  }
}
