package dev.hunch;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;

import dev.hunch.internal.memory.Op;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** An array of {@code int} that loops may write, under the rules of {@link DoubleArray}. */
public final class IntArray extends Elements {
  /** The Java array behind this one, if this covers all of it; otherwise empty. */
  private final int[] wrapped;

  private IntArray(MemorySegment segment) {
    super(segment, Op.INT);
    this.wrapped = data.array instanceof int[] whole ? whole : new int[0];
  }

  /**
   * A new off-heap array of zeros that lives as long as {@code arena}.
   *
   * @throws IllegalArgumentException if the length is negative or too large, or the arena is
   *     confined
   */
  public static IntArray allocate(Arena arena, long length) {
    return wrap(zeroed(arena, length, Op.INT));
  }

  /**
   * A new off-heap copy of {@code values} that lives as long as {@code arena}.
   *
   * @throws IllegalArgumentException if the arena is confined
   */
  public static IntArray copyOf(Arena arena, int[] values) {
    return wrap(copied(arena, MemorySegment.ofArray(values)));
  }

  /**
   * An array backed by a segment that holds a whole number of elements, in native byte order.
   *
   * @throws IllegalArgumentException if it comes from a confined arena, or ends inside an element
   */
  public static IntArray wrap(MemorySegment segment) {
    return new IntArray(segment);
  }

  /**
   * An array backed by {@code values}. A loop that writes it and also uses {@code values} directly
   * runs in order, or under {@code hunch.side-effects=trust} may give a wrong result.
   */
  public static IntArray wrap(int[] values) {
    return wrap(MemorySegment.ofArray(values));
  }

  /**
   * {@code a[index]}, in a body.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public int get(Tx tx, long index) {
    return isDirect(tx, index, wrapped.length) ? wrapped[(int) index] : (int) read(view(tx), index);
  }

  /**
   * {@code a[index]}.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public int get(long index) {
    return (int) read(currentView(), index);
  }

  /**
   * {@code a[index] = value}, in a body.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public void set(Tx tx, long index, int value) {
    if (isDirect(tx, index, wrapped.length)) {
      wrapped[(int) index] = value;
    } else {
      write(view(tx), index, value);
    }
  }

  /**
   * {@code a[index] = value}.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public void set(long index, int value) {
    write(currentView(), index, value);
  }

  /**
   * {@code a[index] += value}. A {@linkplain DoubleArray##reductions reduction}.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public void add(Tx tx, long index, int value) {
    reduce(tx, Op.ADD, index, value);
  }

  /**
   * {@code a[index] *= value}. A {@linkplain DoubleArray##reductions reduction}.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public void multiply(Tx tx, long index, int value) {
    reduce(tx, Op.MULTIPLY, index, value);
  }

  /**
   * {@code a[index] = Math.min(a[index], value)}. A {@linkplain DoubleArray##reductions reduction}.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public void min(Tx tx, long index, int value) {
    reduce(tx, Op.MIN, index, value);
  }

  /**
   * {@code a[index] = Math.max(a[index], value)}. A {@linkplain DoubleArray##reductions reduction}.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public void max(Tx tx, long index, int value) {
    reduce(tx, Op.MAX, index, value);
  }

  /**
   * Copies {@code count} elements out, with the arguments of {@link System#arraycopy}, in a body.
   *
   * @throws IndexOutOfBoundsException if either range is out of bounds
   */
  public void copyTo(Tx tx, long from, int[] target, int targetFrom, int count) {
    readAll(view(tx), from, MemorySegment.ofArray(target), targetFrom, count);
  }

  /**
   * Copies {@code count} elements of {@code source} in, starting at index {@code from}, in a body.
   *
   * @throws IndexOutOfBoundsException if either range is out of bounds
   */
  public void copyFrom(Tx tx, long from, int[] source, int sourceFrom, int count) {
    writeAll(view(tx), from, MemorySegment.ofArray(source), sourceFrom, count);
  }

  /**
   * Sets the elements from {@code from} up to but not including {@code to}, in a body.
   *
   * @throws IndexOutOfBoundsException if the range is out of bounds
   */
  public void fill(Tx tx, long from, long to, int value) {
    fillAll(view(tx), from, to, value);
  }

  /** Sets every element, in a body. */
  public void fill(Tx tx, int value) {
    fill(tx, 0, length(), value);
  }

  /**
   * Copies {@code count} elements out, with the arguments of {@link System#arraycopy}.
   *
   * @throws IndexOutOfBoundsException if either range is out of bounds
   */
  public void copyTo(long from, int[] target, int targetFrom, int count) {
    readAll(currentView(), from, MemorySegment.ofArray(target), targetFrom, count);
  }

  /**
   * As {@link DoubleArray#copyUntrackedTo}: a snapshot that an atomic block does not depend on.
   *
   * @throws IndexOutOfBoundsException if either range is out of bounds
   */
  public void copyUntrackedTo(long from, int[] target, int targetFrom, int count) {
    readAll(untrackedView(), from, MemorySegment.ofArray(target), targetFrom, count);
  }

  /**
   * Copies {@code count} elements of {@code source} in, starting at index {@code from}.
   *
   * @throws IndexOutOfBoundsException if either range is out of bounds
   */
  public void copyFrom(long from, int[] source, int sourceFrom, int count) {
    writeAll(currentView(), from, MemorySegment.ofArray(source), sourceFrom, count);
  }

  /**
   * Sets the elements from {@code from} up to but not including {@code to}.
   *
   * @throws IndexOutOfBoundsException if the range is out of bounds
   */
  public void fill(long from, long to, int value) {
    fillAll(currentView(), from, to, value);
  }

  /** Sets every element. */
  public void fill(int value) {
    fill(0, length(), value);
  }

  /**
   * A copy of all elements.
   *
   * @throws ArithmeticException if there are too many for a Java array
   */
  public int[] toArray() {
    int[] values = new int[intLength()];
    copyTo(0, values, 0, values.length);
    return values;
  }

  @Override
  int type() {
    return Op.INT;
  }

  @Override
  long load(long index) {
    return isWithin(index, wrapped.length)
        ? wrapped[(int) index]
        : data.segment.get(JAVA_INT_UNALIGNED, offsetOf(index));
  }

  @Override
  void store(long index, long bits) {
    if (isWithin(index, wrapped.length)) {
      wrapped[(int) index] = (int) bits;
    } else {
      data.segment.set(JAVA_INT_UNALIGNED, offsetOf(index), (int) bits);
    }
  }
}
