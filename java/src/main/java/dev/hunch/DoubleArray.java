package dev.hunch;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import dev.hunch.internal.memory.Op;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * An array of {@code double} that loops may write.
 *
 * <p>Inside a body use the accessors that take a {@link Tx}. Those without one are for use between
 * loops; inside a body they act through the running {@code Tx}, more slowly. Like a plain array, it
 * is not synchronised: writing what another loop uses at the same time is a data race.
 *
 * <p>A reduction ({@link #add}, {@link #multiply}, {@link #min}, {@link #max}) gives the same bits
 * as a {@code get} and a {@code set}, but iterations that only reduce a cell do not conflict.
 *
 * <p>Accessors throw {@link IndexOutOfBoundsException} for a bad index, {@link
 * IllegalStateException} once the arena is closed, and {@link IllegalArgumentException} for a write
 * to read-only memory. Factories throw {@link IllegalArgumentException} for memory from a confined
 * arena.
 */
public final class DoubleArray extends Elements {
  private DoubleArray(MemorySegment segment) {
    super(segment, Op.DOUBLE);
  }

  /** A new off-heap array of zeros that lives as long as {@code arena}. */
  public static DoubleArray allocate(Arena arena, long length) {
    return wrap(zeroed(arena, length, Op.DOUBLE));
  }

  /** A new off-heap copy of {@code values} that lives as long as {@code arena}. */
  public static DoubleArray copyOf(Arena arena, double[] values) {
    return wrap(copied(arena, MemorySegment.ofArray(values)));
  }

  /** A view of a segment that holds a whole number of elements, in native byte order. */
  public static DoubleArray wrap(MemorySegment segment) {
    return new DoubleArray(segment);
  }

  /** A view of {@code values}. A loop that writes it must also read it through the view. */
  public static DoubleArray wrap(double[] values) {
    return wrap(MemorySegment.ofArray(values));
  }

  /** {@code a[index]}, in a body. */
  public double get(Tx tx, long index) {
    return Double.longBitsToDouble(read(view(tx), index));
  }

  /** {@code a[index]}. */
  public double get(long index) {
    return Double.longBitsToDouble(read(currentView(), index));
  }

  /** {@code a[index] = value}, in a body. */
  public void set(Tx tx, long index, double value) {
    write(view(tx), index, Double.doubleToRawLongBits(value));
  }

  /** {@code a[index] = value}. */
  public void set(long index, double value) {
    write(currentView(), index, Double.doubleToRawLongBits(value));
  }

  /** {@code a[index] += value}, rounded exactly as in the plain loop. */
  public void add(Tx tx, long index, double value) {
    reduce(tx, Op.ADD, index, Double.doubleToRawLongBits(value));
  }

  /** {@code a[index] += value}, where Hunch may regroup the sum and so change its last bits. */
  public void addRelaxed(Tx tx, long index, double value) {
    reduce(tx, Op.ADD, index, Double.doubleToRawLongBits(value));
  }

  /** {@code a[index] *= value}. */
  public void multiply(Tx tx, long index, double value) {
    reduce(tx, Op.MULTIPLY, index, Double.doubleToRawLongBits(value));
  }

  /** {@code a[index] = Math.min(a[index], value)}. */
  public void min(Tx tx, long index, double value) {
    reduce(tx, Op.MIN, index, Double.doubleToRawLongBits(value));
  }

  /** {@code a[index] = Math.max(a[index], value)}. */
  public void max(Tx tx, long index, double value) {
    reduce(tx, Op.MAX, index, Double.doubleToRawLongBits(value));
  }

  /**
   * Copies {@code count} elements out, with the arguments of {@link System#arraycopy}, in a body.
   */
  public void copyTo(Tx tx, long from, double[] target, int targetFrom, int count) {
    readAll(view(tx), from, MemorySegment.ofArray(target), targetFrom, count);
  }

  /**
   * Copies {@code count} elements of {@code source} in, starting at index {@code from}, in a body.
   */
  public void copyFrom(Tx tx, long from, double[] source, int sourceFrom, int count) {
    writeAll(view(tx), from, MemorySegment.ofArray(source), sourceFrom, count);
  }

  /** Sets the elements from {@code from} up to but not including {@code to}, in a body. */
  public void fill(Tx tx, long from, long to, double value) {
    fillAll(view(tx), from, to, Double.doubleToRawLongBits(value));
  }

  /** Sets every element, in a body. */
  public void fill(Tx tx, double value) {
    fill(tx, 0, length(), value);
  }

  /** Copies {@code count} elements out, with the arguments of {@link System#arraycopy}. */
  public void copyTo(long from, double[] target, int targetFrom, int count) {
    readAll(currentView(), from, MemorySegment.ofArray(target), targetFrom, count);
  }

  /** Copies {@code count} elements of {@code source} in, starting at index {@code from}. */
  public void copyFrom(long from, double[] source, int sourceFrom, int count) {
    writeAll(currentView(), from, MemorySegment.ofArray(source), sourceFrom, count);
  }

  /** Sets the elements from {@code from} up to but not including {@code to}. */
  public void fill(long from, long to, double value) {
    fillAll(currentView(), from, to, Double.doubleToRawLongBits(value));
  }

  /** Sets every element. */
  public void fill(double value) {
    fill(0, length(), value);
  }

  /**
   * A copy of all elements.
   *
   * @throws ArithmeticException if there are too many for a Java array
   */
  public double[] toArray() {
    double[] values = new double[intLength()];
    copyTo(0, values, 0, values.length);
    return values;
  }

  @Override
  int type() {
    return Op.DOUBLE;
  }

  @Override
  long load(long offset) {
    return region.segment.get(JAVA_LONG_UNALIGNED, offset);
  }

  @Override
  void store(long offset, long bits) {
    region.segment.set(JAVA_LONG_UNALIGNED, offset, bits);
  }
}
