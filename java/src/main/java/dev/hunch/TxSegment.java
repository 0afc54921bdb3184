package dev.hunch;

import dev.hunch.internal.attempt.View;
import dev.hunch.internal.memory.Op;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/**
 * Memory of mixed types that loops may write: a {@link MemorySegment} whose accessors take a {@link
 * Tx}.
 *
 * <p>Offsets are in bytes. Each accessor honours the layout's alignment and byte order, and throws
 * what the segment's own would. Keep layouts in constants, as for any segment. The {@linkplain
 * DoubleArray##threads thread rules} and {@linkplain DoubleArray##exceptions other exceptions} are
 * those of the arrays.
 */
public final class TxSegment extends Memory {
  private TxSegment(MemorySegment segment) {
    super(segment, Op.BYTE);
  }

  /**
   * A {@code TxSegment} backed by {@code segment}.
   *
   * @throws IllegalArgumentException if it comes from a confined arena
   */
  public static TxSegment wrap(MemorySegment segment) {
    return new TxSegment(segment);
  }

  /**
   * Reads a {@code boolean}, in a body.
   *
   * @throws IndexOutOfBoundsException if it is not within the segment
   */
  public boolean get(Tx tx, ValueLayout.OfBoolean layout, long offset) {
    View view = view(tx);
    boolean loaded = data.segment.get(layout, offset);
    return view.plainReads ? loaded : (byte) view.read(layout, offset, loaded ? 1 : 0) != 0;
  }

  /**
   * Writes a {@code boolean}, in a body.
   *
   * @throws IndexOutOfBoundsException if it is not within the segment
   */
  public void set(Tx tx, ValueLayout.OfBoolean layout, long offset, boolean value) {
    View view = view(tx);
    if (view.plainWrites) {
      data.segment.set(layout, offset, value);
    } else {
      view.write(layout, offset, value ? 1 : 0);
    }
  }

  /**
   * Reads a {@code byte}, in a body.
   *
   * @throws IndexOutOfBoundsException if it is not within the segment
   */
  public byte get(Tx tx, ValueLayout.OfByte layout, long offset) {
    View view = view(tx);
    byte loaded = data.segment.get(layout, offset);
    return view.plainReads ? loaded : (byte) view.read(layout, offset, loaded);
  }

  /**
   * Writes a {@code byte}, in a body.
   *
   * @throws IndexOutOfBoundsException if it is not within the segment
   */
  public void set(Tx tx, ValueLayout.OfByte layout, long offset, byte value) {
    View view = view(tx);
    if (view.plainWrites) {
      data.segment.set(layout, offset, value);
    } else {
      view.write(layout, offset, value);
    }
  }

  /**
   * Reads a {@code char}, in a body.
   *
   * @throws IndexOutOfBoundsException if it is not within the segment
   */
  public char get(Tx tx, ValueLayout.OfChar layout, long offset) {
    View view = view(tx);
    char loaded = data.segment.get(layout, offset);
    return view.plainReads ? loaded : (char) view.read(layout, offset, loaded);
  }

  /**
   * Writes a {@code char}, in a body.
   *
   * @throws IndexOutOfBoundsException if it is not within the segment
   */
  public void set(Tx tx, ValueLayout.OfChar layout, long offset, char value) {
    View view = view(tx);
    if (view.plainWrites) {
      data.segment.set(layout, offset, value);
    } else {
      view.write(layout, offset, value);
    }
  }

  /**
   * Reads a {@code short}, in a body.
   *
   * @throws IndexOutOfBoundsException if it is not within the segment
   */
  public short get(Tx tx, ValueLayout.OfShort layout, long offset) {
    View view = view(tx);
    short loaded = data.segment.get(layout, offset);
    return view.plainReads ? loaded : (short) view.read(layout, offset, loaded);
  }

  /**
   * Writes a {@code short}, in a body.
   *
   * @throws IndexOutOfBoundsException if it is not within the segment
   */
  public void set(Tx tx, ValueLayout.OfShort layout, long offset, short value) {
    View view = view(tx);
    if (view.plainWrites) {
      data.segment.set(layout, offset, value);
    } else {
      view.write(layout, offset, value);
    }
  }

  /**
   * Reads an {@code int}, in a body.
   *
   * @throws IndexOutOfBoundsException if it is not within the segment
   */
  public int get(Tx tx, ValueLayout.OfInt layout, long offset) {
    View view = view(tx);
    int loaded = data.segment.get(layout, offset);
    return view.plainReads ? loaded : (int) view.read(layout, offset, loaded);
  }

  /**
   * Writes an {@code int}, in a body.
   *
   * @throws IndexOutOfBoundsException if it is not within the segment
   */
  public void set(Tx tx, ValueLayout.OfInt layout, long offset, int value) {
    View view = view(tx);
    if (view.plainWrites) {
      data.segment.set(layout, offset, value);
    } else {
      view.write(layout, offset, value);
    }
  }

  /**
   * Reads a {@code long}, in a body.
   *
   * @throws IndexOutOfBoundsException if it is not within the segment
   */
  public long get(Tx tx, ValueLayout.OfLong layout, long offset) {
    View view = view(tx);
    long loaded = data.segment.get(layout, offset);
    return view.plainReads ? loaded : view.read(layout, offset, loaded);
  }

  /**
   * Writes a {@code long}, in a body.
   *
   * @throws IndexOutOfBoundsException if it is not within the segment
   */
  public void set(Tx tx, ValueLayout.OfLong layout, long offset, long value) {
    View view = view(tx);
    if (view.plainWrites) {
      data.segment.set(layout, offset, value);
    } else {
      view.write(layout, offset, value);
    }
  }

  /**
   * Reads a {@code float}, in a body.
   *
   * @throws IndexOutOfBoundsException if it is not within the segment
   */
  public float get(Tx tx, ValueLayout.OfFloat layout, long offset) {
    View view = view(tx);
    float loaded = data.segment.get(layout, offset);
    return view.plainReads
        ? loaded
        : Float.intBitsToFloat((int) view.read(layout, offset, Float.floatToRawIntBits(loaded)));
  }

  /**
   * Writes a {@code float}, in a body.
   *
   * @throws IndexOutOfBoundsException if it is not within the segment
   */
  public void set(Tx tx, ValueLayout.OfFloat layout, long offset, float value) {
    View view = view(tx);
    if (view.plainWrites) {
      data.segment.set(layout, offset, value);
    } else {
      view.write(layout, offset, Float.floatToRawIntBits(value));
    }
  }

  /**
   * Reads a {@code double}, in a body.
   *
   * @throws IndexOutOfBoundsException if it is not within the segment
   */
  public double get(Tx tx, ValueLayout.OfDouble layout, long offset) {
    View view = view(tx);
    double loaded = data.segment.get(layout, offset);
    return view.plainReads
        ? loaded
        : Double.longBitsToDouble(view.read(layout, offset, Double.doubleToRawLongBits(loaded)));
  }

  /**
   * Writes a {@code double}, in a body.
   *
   * @throws IndexOutOfBoundsException if it is not within the segment
   */
  public void set(Tx tx, ValueLayout.OfDouble layout, long offset, double value) {
    View view = view(tx);
    if (view.plainWrites) {
      data.segment.set(layout, offset, value);
    } else {
      view.write(layout, offset, Double.doubleToRawLongBits(value));
    }
  }

  /** The type and the size, without the contents. */
  @Override
  public String toString() {
    return "TxSegment[" + data.length + " bytes]";
  }
}
