package dev.hunch;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;

import dev.hunch.internal.memory.Op;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** An array of {@code float} that loops may write, under the rules of {@link DoubleArray}. */
public final class FloatArray extends Elements {
  /** The Java array behind this one, if this covers all of it; otherwise empty. */
  private final float[] wrapped;

  private FloatArray(MemorySegment segment) {
    super(segment, Op.FLOAT);
    this.wrapped = data.array instanceof float[] whole ? whole : new float[0];
  }

  /**
   * A new off-heap array of zeros that lives as long as {@code arena}.
   *
   * @throws IllegalArgumentException if the length is negative or too large, or the arena is
   *     confined
   */
  public static FloatArray allocate(Arena arena, long length) {
    return wrap(zeroed(arena, length, Op.FLOAT));
  }

  /**
   * A new off-heap copy of {@code values} that lives as long as {@code arena}.
   *
   * @throws IllegalArgumentException if the arena is confined
   */
  public static FloatArray copyOf(Arena arena, float[] values) {
    return wrap(copied(arena, MemorySegment.ofArray(values)));
  }

  /**
   * An array backed by a segment that holds a whole number of elements, in native byte order.
   *
   * @throws IllegalArgumentException if it comes from a confined arena, or ends inside an element
   */
  public static FloatArray wrap(MemorySegment segment) {
    return new FloatArray(segment);
  }

  /**
   * An array backed by {@code values}. A loop that writes it and also uses {@code values} directly
   * runs in order, or under {@code hunch.side-effects=trust} may give a wrong result.
   */
  public static FloatArray wrap(float[] values) {
    return wrap(MemorySegment.ofArray(values));
  }

  /**
   * {@code a[index]}, in a body.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public float get(Tx tx, long index) {
    return isDirect(tx, index, wrapped.length)
        ? wrapped[(int) index]
        : Float.intBitsToFloat((int) read(view(tx), index));
  }

  /**
   * {@code a[index]}.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public float get(long index) {
    return Float.intBitsToFloat((int) read(currentView(), index));
  }

  /**
   * {@code a[index] = value}, in a body.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public void set(Tx tx, long index, float value) {
    if (isDirect(tx, index, wrapped.length)) {
      wrapped[(int) index] = value;
    } else {
      write(view(tx), index, Float.floatToRawIntBits(value));
    }
  }

  /**
   * {@code a[index] = value}.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public void set(long index, float value) {
    write(currentView(), index, Float.floatToRawIntBits(value));
  }

  /**
   * {@code a[index] += value}, rounded exactly as in the plain loop. A {@linkplain
   * DoubleArray##reductions reduction}.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public void add(Tx tx, long index, float value) {
    reduce(tx, Op.ADD, index, Float.floatToRawIntBits(value));
  }

  /**
   * {@code a[index] += value}: added as doubles, then rounded to a float. A {@linkplain
   * DoubleArray##reductions reduction}.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public void add(Tx tx, long index, double value) {
    reduce(tx, Op.ADD_DOUBLE, index, Double.doubleToRawLongBits(value));
  }

  /**
   * {@code a[index] += value}, where Hunch may regroup the sum and so change its last bits. A
   * {@linkplain DoubleArray##reductions reduction}.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public void addRelaxed(Tx tx, long index, float value) {
    reduce(tx, Op.ADD, index, Float.floatToRawIntBits(value));
  }

  /**
   * {@code a[index] *= value}. A {@linkplain DoubleArray##reductions reduction}.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public void multiply(Tx tx, long index, float value) {
    reduce(tx, Op.MULTIPLY, index, Float.floatToRawIntBits(value));
  }

  /**
   * {@code a[index] = Math.min(a[index], value)}. A {@linkplain DoubleArray##reductions reduction}.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public void min(Tx tx, long index, float value) {
    reduce(tx, Op.MIN, index, Float.floatToRawIntBits(value));
  }

  /**
   * {@code a[index] = Math.max(a[index], value)}. A {@linkplain DoubleArray##reductions reduction}.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public void max(Tx tx, long index, float value) {
    reduce(tx, Op.MAX, index, Float.floatToRawIntBits(value));
  }

  /**
   * Copies {@code count} elements out, with the arguments of {@link System#arraycopy}, in a body.
   *
   * @throws IndexOutOfBoundsException if either range is out of bounds
   */
  public void copyTo(Tx tx, long from, float[] target, int targetFrom, int count) {
    readAll(view(tx), from, MemorySegment.ofArray(target), targetFrom, count);
  }

  /**
   * Copies {@code count} elements of {@code source} in, starting at index {@code from}, in a body.
   *
   * @throws IndexOutOfBoundsException if either range is out of bounds
   */
  public void copyFrom(Tx tx, long from, float[] source, int sourceFrom, int count) {
    writeAll(view(tx), from, MemorySegment.ofArray(source), sourceFrom, count);
  }

  /**
   * Sets the elements from {@code from} up to but not including {@code to}, in a body.
   *
   * @throws IndexOutOfBoundsException if the range is out of bounds
   */
  public void fill(Tx tx, long from, long to, float value) {
    fillAll(view(tx), from, to, Float.floatToRawIntBits(value));
  }

  /** Sets every element, in a body. */
  public void fill(Tx tx, float value) {
    fill(tx, 0, length(), value);
  }

  /**
   * Copies {@code count} elements out, with the arguments of {@link System#arraycopy}.
   *
   * @throws IndexOutOfBoundsException if either range is out of bounds
   */
  public void copyTo(long from, float[] target, int targetFrom, int count) {
    readAll(currentView(), from, MemorySegment.ofArray(target), targetFrom, count);
  }

  /**
   * As {@link DoubleArray#copyUntrackedTo}: a snapshot that an atomic block does not depend on.
   *
   * @throws IndexOutOfBoundsException if either range is out of bounds
   */
  public void copyUntrackedTo(long from, float[] target, int targetFrom, int count) {
    readAll(untrackedView(), from, MemorySegment.ofArray(target), targetFrom, count);
  }

  /**
   * Copies {@code count} elements of {@code source} in, starting at index {@code from}.
   *
   * @throws IndexOutOfBoundsException if either range is out of bounds
   */
  public void copyFrom(long from, float[] source, int sourceFrom, int count) {
    writeAll(currentView(), from, MemorySegment.ofArray(source), sourceFrom, count);
  }

  /**
   * Sets the elements from {@code from} up to but not including {@code to}.
   *
   * @throws IndexOutOfBoundsException if the range is out of bounds
   */
  public void fill(long from, long to, float value) {
    fillAll(currentView(), from, to, Float.floatToRawIntBits(value));
  }

  /** Sets every element. */
  public void fill(float value) {
    fill(0, length(), value);
  }

  /**
   * A copy of all elements.
   *
   * @throws ArithmeticException if there are too many for a Java array
   */
  public float[] toArray() {
    float[] values = new float[intLength()];
    copyTo(0, values, 0, values.length);
    return values;
  }

  @Override
  int type() {
    return Op.FLOAT;
  }

  @Override
  long load(long index) {
    return isWithin(index, wrapped.length)
        ? Float.floatToRawIntBits(wrapped[(int) index])
        : data.segment.get(JAVA_INT_UNALIGNED, offsetOf(index));
  }

  @Override
  void store(long index, long bits) {
    if (isWithin(index, wrapped.length)) {
      wrapped[(int) index] = Float.intBitsToFloat((int) bits);
    } else {
      data.segment.set(JAVA_INT_UNALIGNED, offsetOf(index), (int) bits);
    }
  }
}
