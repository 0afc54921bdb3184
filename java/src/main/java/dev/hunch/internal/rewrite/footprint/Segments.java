package dev.hunch.internal.rewrite.footprint;

import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Backings;
import java.lang.classfile.TypeKind;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** Answers questions about the memory behind a segment. */
public final class Segments {
  private Segments() {}

  /** The bytes that a primitive takes in a segment. */
  public static int widthOf(TypeKind kind) {
    return switch (kind) {
      case BOOLEAN, BYTE -> Byte.BYTES;
      case SHORT, CHAR -> Short.BYTES;
      case INT, FLOAT -> Integer.BYTES;
      default -> Long.BYTES;
    };
  }

  /** Whether two objects, each a segment or a Java array, share a byte. */
  @SuppressWarnings("ReferenceEquality") // Two arrays are one memory only if they are one object.
  static boolean overlap(Object one, Object two) {
    if (one == two) {
      return true;
    }
    if (one instanceof MemorySegment first && two instanceof MemorySegment second) {
      // A segment may be unbounded, so its end cannot be computed.
      long gap = second.address() - first.address();
      return (gap >= 0 ? gap < first.byteSize() : -gap < second.byteSize())
          && first.isNative() == second.isNative()
          && (first.isNative() || first.asOverlappingSlice(second).isPresent());
    }
    return one instanceof MemorySegment segment
        ? liesIn(segment, two)
        : two instanceof MemorySegment other && liesIn(other, one);
  }

  @SuppressWarnings("ReferenceEquality") // As above.
  private static boolean liesIn(MemorySegment segment, Object array) {
    if (segment.isNative() || !segment.isReadOnly()) {
      return segment.heapBase().orElse(null) == array;
    }
    // A read-only segment hides its array.
    MemorySegment whole =
        switch (array) {
          case double[] cells -> MemorySegment.ofArray(cells);
          case float[] cells -> MemorySegment.ofArray(cells);
          case long[] cells -> MemorySegment.ofArray(cells);
          case int[] cells -> MemorySegment.ofArray(cells);
          case short[] cells -> MemorySegment.ofArray(cells);
          case char[] cells -> MemorySegment.ofArray(cells);
          case byte[] cells -> MemorySegment.ofArray(cells);
          default -> MemorySegment.NULL;
        };
    return whole.asOverlappingSlice(segment).isPresent();
  }

  /** Whether an object is a segment that may lie in a mapped file. */
  public static boolean mayBeFile(@Nullable Object memory) {
    return memory instanceof MemorySegment segment && Backings.of(segment).mayBeFile();
  }

  /** Why other threads may not use a segment; null if they may. */
  static @Nullable String obstacleIn(MemorySegment segment) {
    if (!ArrayData.isForAllThreads(segment)) {
      return "is from a confined arena; use Arena.ofShared() or Arena.ofAuto()";
    }
    return segment.scope().isAlive() ? null : "is from an arena that is closed";
  }
}
