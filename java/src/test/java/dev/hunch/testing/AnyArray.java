package dev.hunch.testing;

import dev.hunch.ByteArray;
import dev.hunch.DoubleArray;
import dev.hunch.FloatArray;
import dev.hunch.IntArray;
import dev.hunch.LongArray;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.stream.IntStream;

/**
 * One of the five array types, called by method name so that one test serves them all. Values are
 * bytes, which widen to every element type.
 */
public record AnyArray(Object array) {
  public enum Kind {
    BYTES(ByteArray.class, byte.class, Byte.BYTES),
    INTS(IntArray.class, int.class, Integer.BYTES),
    LONGS(LongArray.class, long.class, Long.BYTES),
    FLOATS(FloatArray.class, float.class, Float.BYTES),
    DOUBLES(DoubleArray.class, double.class, Double.BYTES);

    public final Class<?> type;
    public final int width;
    private final Class<?> element;

    Kind(Class<?> type, Class<?> element, int width) {
      this.type = type;
      this.element = element;
      this.width = width;
    }

    public AnyArray make(String factory, Object... arguments) {
      return new AnyArray(invoke(type, null, factory, arguments));
    }

    /** A Java array of this element type. */
    public Object plain(int... values) {
      Object plain = Array.newInstance(element, values.length);
      for (int i = 0; i < values.length; i++) {
        Array.setByte(plain, i, (byte) values[i]);
      }
      return plain;
    }
  }

  public Object call(String name, Object... arguments) {
    return invoke(array.getClass(), array, name, arguments);
  }

  /** Takes an index, or a {@code Tx} and an index. */
  public byte get(Object... arguments) {
    return ((Number) call("get", arguments)).byteValue();
  }

  public MemorySegment segment() {
    return (MemorySegment) call("segment");
  }

  private static Object invoke(Class<?> type, Object target, String name, Object[] arguments) {
    for (Method method : type.getMethods()) {
      if (method.getName().equals(name) && accepts(method.getParameterTypes(), arguments)) {
        try {
          return method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
          if (e.getCause() instanceof Error error) {
            throw error;
          }
          throw (RuntimeException) e.getCause();
        } catch (IllegalAccessException e) {
          throw new LinkageError(method + " is not public", e);
        }
      }
    }
    throw new AssertionError(type + " has no such method: " + name);
  }

  private static boolean accepts(Class<?>[] parameters, Object[] arguments) {
    return parameters.length == arguments.length
        && IntStream.range(0, arguments.length)
            .allMatch(
                i ->
                    parameters[i].isPrimitive()
                        ? arguments[i] instanceof Number
                        : parameters[i].isInstance(arguments[i]));
  }
}
