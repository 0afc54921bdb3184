package dev.hunch;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import dev.hunch.internal.memory.Op;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * An array of {@code double} that loops may write.
 *
 * <h2 id="threads">Threads</h2>
 *
 * <p>Inside a body use the accessors that take a {@link Tx}, on the thread that runs the body.
 * Those without one are for any thread between loops; inside a body they act through the running
 * {@code Tx}, more slowly. Like a plain array, it is not synchronised: writing what another loop
 * uses at the same time is a data race, as is a loop's access of a cell that an atomic block
 * writes, unless that access is in a block too.
 *
 * <h2 id="reductions">Reductions</h2>
 *
 * <p>A reduction ({@link #add}, {@link #multiply}, {@link #min}, {@link #max}) is called in a body.
 * It gives the same bits as a {@code get} and a {@code set}, but iterations that only reduce a cell
 * do not conflict.
 *
 * <h2 id="exceptions">Exceptions</h2>
 *
 * <p>Besides what it lists, every accessor throws:
 *
 * <ul>
 *   <li>{@link IllegalStateException} once the arena is closed, inside a {@link Tx#onCommit}
 *       action, or for a {@code Tx} whose body has returned;
 *   <li>{@link WrongThreadException} for a {@code Tx} of another thread;
 *   <li>{@link IllegalArgumentException} for a write to read-only memory.
 * </ul>
 */
public final class DoubleArray extends Elements {
  /** The Java array behind this one, if this covers all of it; otherwise empty. */
  private final double[] wrapped;

  private DoubleArray(MemorySegment segment) {
    super(segment, Op.DOUBLE);
    this.wrapped = data.array instanceof double[] whole ? whole : new double[0];
  }

  /**
   * A new off-heap array of zeros that lives as long as {@code arena}.
   *
   * @throws IllegalArgumentException if the length is negative or too large, or the arena is
   *     confined
   */
  public static DoubleArray allocate(Arena arena, long length) {
    return wrap(zeroed(arena, length, Op.DOUBLE));
  }

  /**
   * A new off-heap copy of {@code values} that lives as long as {@code arena}.
   *
   * @throws IllegalArgumentException if the arena is confined
   */
  public static DoubleArray copyOf(Arena arena, double[] values) {
    return wrap(copied(arena, MemorySegment.ofArray(values)));
  }

  /**
   * An array backed by a segment that holds a whole number of elements, in native byte order.
   *
   * @throws IllegalArgumentException if it comes from a confined arena, or ends inside an element
   */
  public static DoubleArray wrap(MemorySegment segment) {
    return new DoubleArray(segment);
  }

  /**
   * An array backed by {@code values}. A loop that writes it and also uses {@code values} directly
   * runs in order, or under {@code hunch.side-effects=trust} may give a wrong result.
   */
  public static DoubleArray wrap(double[] values) {
    return wrap(MemorySegment.ofArray(values));
  }

  /**
   * {@code a[index]}, in a body.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public double get(Tx tx, long index) {
    return isDirect(tx, index, wrapped.length)
        ? wrapped[(int) index]
        : Double.longBitsToDouble(read(view(tx), index));
  }

  /**
   * {@code a[index]}.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public double get(long index) {
    return Double.longBitsToDouble(read(currentView(), index));
  }

  /**
   * {@code a[index] = value}, in a body.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public void set(Tx tx, long index, double value) {
    if (isDirect(tx, index, wrapped.length)) {
      wrapped[(int) index] = value;
    } else {
      write(view(tx), index, Double.doubleToRawLongBits(value));
    }
  }

  /**
   * {@code a[index] = value}.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public void set(long index, double value) {
    write(currentView(), index, Double.doubleToRawLongBits(value));
  }

  /**
   * {@code a[index] += value}, rounded exactly as in the plain loop. A {@linkplain
   * DoubleArray##reductions reduction}.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public void add(Tx tx, long index, double value) {
    reduce(tx, Op.ADD, index, Double.doubleToRawLongBits(value));
  }

  /**
   * {@code a[index] += value}, where Hunch may regroup the sum and so change its last bits. A
   * {@linkplain DoubleArray##reductions reduction}.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public void addRelaxed(Tx tx, long index, double value) {
    reduce(tx, Op.ADD, index, Double.doubleToRawLongBits(value));
  }

  /**
   * {@code a[index] *= value}. A {@linkplain DoubleArray##reductions reduction}.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public void multiply(Tx tx, long index, double value) {
    reduce(tx, Op.MULTIPLY, index, Double.doubleToRawLongBits(value));
  }

  /**
   * {@code a[index] = Math.min(a[index], value)}. A {@linkplain DoubleArray##reductions reduction}.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public void min(Tx tx, long index, double value) {
    reduce(tx, Op.MIN, index, Double.doubleToRawLongBits(value));
  }

  /**
   * {@code a[index] = Math.max(a[index], value)}. A {@linkplain DoubleArray##reductions reduction}.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public void max(Tx tx, long index, double value) {
    reduce(tx, Op.MAX, index, Double.doubleToRawLongBits(value));
  }

  /**
   * Copies {@code count} elements out, with the arguments of {@link System#arraycopy}, in a body.
   *
   * @throws IndexOutOfBoundsException if either range is out of bounds
   */
  public void copyTo(Tx tx, long from, double[] target, int targetFrom, int count) {
    readAll(view(tx), from, MemorySegment.ofArray(target), targetFrom, count);
  }

  /**
   * Copies {@code count} elements of {@code source} in, starting at index {@code from}, in a body.
   *
   * @throws IndexOutOfBoundsException if either range is out of bounds
   */
  public void copyFrom(Tx tx, long from, double[] source, int sourceFrom, int count) {
    writeAll(view(tx), from, MemorySegment.ofArray(source), sourceFrom, count);
  }

  /**
   * Sets the elements from {@code from} up to but not including {@code to}, in a body.
   *
   * @throws IndexOutOfBoundsException if the range is out of bounds
   */
  public void fill(Tx tx, long from, long to, double value) {
    fillAll(view(tx), from, to, Double.doubleToRawLongBits(value));
  }

  /** Sets every element, in a body. */
  public void fill(Tx tx, double value) {
    fill(tx, 0, length(), value);
  }

  /**
   * Copies {@code count} elements out, with the arguments of {@link System#arraycopy}.
   *
   * @throws IndexOutOfBoundsException if either range is out of bounds
   */
  public void copyTo(long from, double[] target, int targetFrom, int count) {
    readAll(currentView(), from, MemorySegment.ofArray(target), targetFrom, count);
  }

  /**
   * Like {@link #copyTo(long, double[], int, int)}, for a snapshot in an {@linkplain
   * Hunch#atomically atomic block}. The reads cause no conflict, and are outside the block's
   * promises. They see its own writes over memory as it is at that instant, which may hold half of
   * another block's commit, or writes that will be undone. Read again whatever the result depends
   * on. Inside an ordered loop, or with {@code hunch.isolation=strong}, they are tracked all the
   * same.
   *
   * @throws IndexOutOfBoundsException if either range is out of bounds
   */
  public void copyUntrackedTo(long from, double[] target, int targetFrom, int count) {
    readAll(untrackedView(), from, MemorySegment.ofArray(target), targetFrom, count);
  }

  /**
   * Copies {@code count} elements of {@code source} in, starting at index {@code from}.
   *
   * @throws IndexOutOfBoundsException if either range is out of bounds
   */
  public void copyFrom(long from, double[] source, int sourceFrom, int count) {
    writeAll(currentView(), from, MemorySegment.ofArray(source), sourceFrom, count);
  }

  /**
   * Sets the elements from {@code from} up to but not including {@code to}.
   *
   * @throws IndexOutOfBoundsException if the range is out of bounds
   */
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
  long load(long index) {
    return isWithin(index, wrapped.length)
        ? Double.doubleToRawLongBits(wrapped[(int) index])
        : data.segment.get(JAVA_LONG_UNALIGNED, offsetOf(index));
  }

  @Override
  void store(long index, long bits) {
    if (isWithin(index, wrapped.length)) {
      wrapped[(int) index] = Double.longBitsToDouble(bits);
    } else {
      data.segment.set(JAVA_LONG_UNALIGNED, offsetOf(index), bits);
    }
  }
}
