package dev.hunch.internal.memory;

import java.lang.foreign.MemorySegment;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import org.jspecify.annotations.Nullable;

/**
 * NIO buffers over segments. A buffer makes the same checks as its segment, but with an {@code int}
 * index, and the JIT treats loops over it much as it does loops over a Java array.
 */
final class TypedBuffers {
  /** The most that the JDK makes a buffer of. */
  private static final long MAX_BYTES = Integer.MAX_VALUE - 8;

  private TypedBuffers() {}

  /**
   * A buffer of an {@link Op} type; null if the segment is too large, or lies in a Java array that
   * is hidden or of another type.
   */
  static @Nullable Buffer over(MemorySegment segment, int type) {
    if (segment.byteSize() > MAX_BYTES) {
      return null;
    }
    return segment.isNative() ? overNative(segment, type) : overArray(segment, type);
  }

  private static Buffer overNative(MemorySegment segment, int type) {
    ByteBuffer bytes = segment.asByteBuffer().order(ByteOrder.nativeOrder());
    return switch (type) {
      case Op.DOUBLE -> bytes.asDoubleBuffer();
      case Op.FLOAT -> bytes.asFloatBuffer();
      case Op.LONG -> bytes.asLongBuffer();
      case Op.INT -> bytes.asIntBuffer();
      default -> bytes;
    };
  }

  private static @Nullable Buffer overArray(MemorySegment segment, int type) {
    Buffer whole =
        switch (segment.heapBase().orElse(null)) {
          case double[] array when type == Op.DOUBLE -> DoubleBuffer.wrap(array);
          case float[] array when type == Op.FLOAT -> FloatBuffer.wrap(array);
          case long[] array when type == Op.LONG -> LongBuffer.wrap(array);
          case int[] array when type == Op.INT -> IntBuffer.wrap(array);
          case byte[] array when type == Op.BYTE -> ByteBuffer.wrap(array);
          case null, default -> null;
        };
    int width = Op.width(type);
    return whole == null || segment.address() % width != 0
        ? null
        : whole.slice((int) (segment.address() / width), (int) (segment.byteSize() / width));
  }
}
