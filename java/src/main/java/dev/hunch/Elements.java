package dev.hunch;

import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.Bulk;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.memory.Backings;
import dev.hunch.internal.memory.Op;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Objects;

/** Implements the five array types on raw bits. Each subclass adds only its conversions. */
abstract sealed class Elements extends Memory
    permits ByteArray, DoubleArray, FloatArray, IntArray, LongArray {
  /**
   * Arrays are aligned to this, so that chunks which write different parts share few cache lines.
   */
  private static final long CACHE_LINE = 64;

  Elements(MemorySegment segment, int type) {
    super(segment, type);
  }

  static MemorySegment zeroed(Arena arena, long length, int type) {
    if (length < 0 || length > Long.MAX_VALUE / Op.width(type)) {
      throw new IllegalArgumentException("An array cannot have length " + length);
    }
    MemorySegment segment = allocate(arena, length * Op.width(type));
    // The JDK's arenas zero their memory, but a user's own need not.
    return isOfJdk(arena) ? segment : segment.fill((byte) 0);
  }

  static MemorySegment copied(Arena arena, MemorySegment values) {
    return allocate(arena, values.byteSize()).copyFrom(values);
  }

  private static MemorySegment allocate(Arena arena, long bytes) {
    MemorySegment segment = arena.allocate(bytes, CACHE_LINE);
    if (isOfJdk(arena)) {
      Backings.noteAnonymous(segment);
    }
    return segment;
  }

  private static boolean isOfJdk(Arena arena) {
    return arena.getClass().getModule() == Arena.class.getModule();
  }

  // Each subclass implements these, so that the JIT keeps a separate profile for each type. A
  // wrapped Java array is accessed directly, since a store to a heap segment keeps every check
  // inside the loop.

  /** The element type, as in {@link Op}. */
  abstract int type();

  abstract long load(long index);

  abstract void store(long index, long bits);

  /** The number of elements. It never changes, so any thread may ask at any time. */
  public long length() {
    return data.length;
  }

  /**
   * The number of elements, for use as the bound of an {@code int} loop.
   *
   * @throws ArithmeticException if it does not fit in an {@code int}
   */
  public int intLength() {
    if (data.length > Integer.MAX_VALUE) {
      throw new ArithmeticException("The length " + data.length + " does not fit in an int");
    }
    return (int) data.length;
  }

  final long read(View view, long index) {
    long loaded = load(index);
    return view.plainReads ? loaded : view.read(offsetOf(index), Op.width(type()), loaded);
  }

  final void write(View view, long index, long bits) {
    if (view.plainWrites) {
      store(index, bits);
    } else {
      view.write(Op.SET | type(), offsetOf(index), bits);
    }
  }

  final void reduce(Tx tx, int kind, long index, long operand) {
    View view = view(tx);
    if (view.plainWrites) {
      store(index, Op.apply(kind | type(), load(index), operand));
    } else {
      view.write(kind | type(), offsetOf(index), operand);
    }
  }

  // The bulk accessors return early for an empty range. A closed or read-only segment would refuse
  // that range and a view would not, so the outcome would depend on how the body runs.

  /** Copies elements out to part of the Java array behind {@code target}. */
  final void readAll(View view, long from, MemorySegment target, int targetFrom, int count) {
    MemorySegment part = partOf(target, targetFrom, count);
    long offset = offsetOf(from, count);
    if (count == 0) {
      return;
    }
    if (view.plainReads) {
      MemorySegment.copy(data.segment, offset, part, 0, part.byteSize());
    } else {
      Bulk.read(view, offset, part, type());
    }
  }

  /** Copies elements in from part of the Java array behind {@code source}. */
  final void writeAll(View view, long from, MemorySegment source, int sourceFrom, int count) {
    MemorySegment part = partOf(source, sourceFrom, count);
    long offset = offsetOf(from, count);
    if (count == 0) {
      return;
    }
    if (view.plainWrites) {
      MemorySegment.copy(part, 0, data.segment, offset, part.byteSize());
    } else {
      Bulk.write(view, offset, part, type());
    }
  }

  final void fillAll(View view, long from, long to, long bits) {
    Objects.checkFromToIndex(from, to, data.length);
    if (from == to) {
      return;
    }
    if (view.plainWrites && bits == 0) {
      data.segment.asSlice(offsetOf(from, 0), (to - from) * Op.width(type())).fill((byte) 0);
      return;
    }
    for (long index = from; index < to; index++) {
      write(view, index, bits);
    }
  }

  /**
   * Whether an access may go straight to a wrapped Java array of this length. A view would give the
   * same result, but its extra calls make the JIT take longer to compile a new body.
   */
  static boolean isDirect(Tx tx, long index, int length) {
    return isWithin(index, length)
        && tx instanceof Attempt attempt
        && attempt.viewCache == null
        && attempt.isOwnedHere();
  }

  /**
   * Checks an index with {@code int} comparisons and no {@code checkIndex}, so that the JIT can
   * vectorise the loop.
   */
  static boolean isWithin(long index, int length) {
    int narrow = (int) index;
    return narrow == index && narrow >= 0 && narrow < length;
  }

  final long offsetOf(long index) {
    return data.offsetOf(index, Op.widthShift(type()));
  }

  private long offsetOf(long from, long count) {
    return Objects.checkFromIndexSize(from, count, data.length) << Op.widthShift(type());
  }

  private MemorySegment partOf(MemorySegment array, int from, int count) {
    int shift = Op.widthShift(type());
    Objects.checkFromIndexSize(from, count, array.byteSize() >> shift);
    return array.asSlice((long) from << shift, (long) count << shift);
  }

  /** The type and the length, without the elements. */
  @Override
  public String toString() {
    return getClass().getSimpleName() + "[" + data.length + "]";
  }
}
