package dev.hunch;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.hunch.internal.memory.Op;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** An array of {@code byte} that loops may write, under the rules of {@link DoubleArray}. */
public final class ByteArray extends Elements {
  /** The Java array behind this one, if this covers all of it; otherwise empty. */
  private final byte[] wrapped;

  private ByteArray(MemorySegment segment) {
    super(segment, Op.BYTE);
    this.wrapped = data.array instanceof byte[] whole ? whole : new byte[0];
  }

  /**
   * A new off-heap array of zeros that lives as long as {@code arena}.
   *
   * @throws IllegalArgumentException if the length is negative or too large, or the arena is
   *     confined
   */
  public static ByteArray allocate(Arena arena, long length) {
    return wrap(zeroed(arena, length, Op.BYTE));
  }

  /**
   * A new off-heap copy of {@code values} that lives as long as {@code arena}.
   *
   * @throws IllegalArgumentException if the arena is confined
   */
  public static ByteArray copyOf(Arena arena, byte[] values) {
    return wrap(copied(arena, MemorySegment.ofArray(values)));
  }

  /**
   * An array backed by a segment.
   *
   * @throws IllegalArgumentException if it comes from a confined arena
   */
  public static ByteArray wrap(MemorySegment segment) {
    return new ByteArray(segment);
  }

  /**
   * An array backed by {@code values}. A loop that writes it and also uses {@code values} directly
   * runs in order, or under {@code hunch.side-effects=trust} may give a wrong result.
   */
  public static ByteArray wrap(byte[] values) {
    return wrap(MemorySegment.ofArray(values));
  }

  /**
   * {@code a[index]}, in a body.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public byte get(Tx tx, long index) {
    return isDirect(tx, index, wrapped.length)
        ? wrapped[(int) index]
        : (byte) read(view(tx), index);
  }

  /**
   * {@code a[index]}.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public byte get(long index) {
    return (byte) read(currentView(), index);
  }

  /**
   * {@code a[index] = value}, in a body.
   *
   * @throws IndexOutOfBoundsException if there is no such element
   */
  public void set(Tx tx, long index, byte value) {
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
  public void set(long index, byte value) {
    write(currentView(), index, value);
  }

  /**
   * Copies {@code count} elements out, with the arguments of {@link System#arraycopy}, in a body.
   *
   * @throws IndexOutOfBoundsException if either range is out of bounds
   */
  public void copyTo(Tx tx, long from, byte[] target, int targetFrom, int count) {
    readAll(view(tx), from, MemorySegment.ofArray(target), targetFrom, count);
  }

  /**
   * Copies {@code count} elements of {@code source} in, starting at index {@code from}, in a body.
   *
   * @throws IndexOutOfBoundsException if either range is out of bounds
   */
  public void copyFrom(Tx tx, long from, byte[] source, int sourceFrom, int count) {
    writeAll(view(tx), from, MemorySegment.ofArray(source), sourceFrom, count);
  }

  /**
   * Sets the elements from {@code from} up to but not including {@code to}, in a body.
   *
   * @throws IndexOutOfBoundsException if the range is out of bounds
   */
  public void fill(Tx tx, long from, long to, byte value) {
    fillAll(view(tx), from, to, value);
  }

  /** Sets every element, in a body. */
  public void fill(Tx tx, byte value) {
    fill(tx, 0, length(), value);
  }

  /**
   * Copies {@code count} elements out, with the arguments of {@link System#arraycopy}.
   *
   * @throws IndexOutOfBoundsException if either range is out of bounds
   */
  public void copyTo(long from, byte[] target, int targetFrom, int count) {
    readAll(currentView(), from, MemorySegment.ofArray(target), targetFrom, count);
  }

  /**
   * As {@link DoubleArray#copyUntrackedTo}: a snapshot that an atomic block does not depend on.
   *
   * @throws IndexOutOfBoundsException if either range is out of bounds
   */
  public void copyUntrackedTo(long from, byte[] target, int targetFrom, int count) {
    readAll(untrackedView(), from, MemorySegment.ofArray(target), targetFrom, count);
  }

  /**
   * Copies {@code count} elements of {@code source} in, starting at index {@code from}.
   *
   * @throws IndexOutOfBoundsException if either range is out of bounds
   */
  public void copyFrom(long from, byte[] source, int sourceFrom, int count) {
    writeAll(currentView(), from, MemorySegment.ofArray(source), sourceFrom, count);
  }

  /**
   * Sets the elements from {@code from} up to but not including {@code to}.
   *
   * @throws IndexOutOfBoundsException if the range is out of bounds
   */
  public void fill(long from, long to, byte value) {
    fillAll(currentView(), from, to, value);
  }

  /** Sets every element. */
  public void fill(byte value) {
    fill(0, length(), value);
  }

  /**
   * A copy of all elements.
   *
   * @throws ArithmeticException if there are too many for a Java array
   */
  public byte[] toArray() {
    byte[] values = new byte[intLength()];
    copyTo(0, values, 0, values.length);
    return values;
  }

  @Override
  int type() {
    return Op.BYTE;
  }

  @Override
  long load(long index) {
    return isWithin(index, wrapped.length)
        ? wrapped[(int) index]
        : data.segment.get(JAVA_BYTE, offsetOf(index));
  }

  @Override
  void store(long index, long bits) {
    if (isWithin(index, wrapped.length)) {
      wrapped[(int) index] = (byte) bits;
    } else {
      data.segment.set(JAVA_BYTE, offsetOf(index), (byte) bits);
    }
  }
}
