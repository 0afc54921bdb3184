package dev.hunch.sources;

import static java.lang.foreign.MemoryLayout.PathElement.groupElement;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.StructLayout;
import java.lang.invoke.VarHandle;
import java.util.function.IntUnaryOperator;

/** A small library for generated code to call. */
public final class Kit {
  public static final StructLayout POINT =
      MemoryLayout.structLayout(
          JAVA_FLOAT.withName("weight"), JAVA_INT.withName("id"), JAVA_DOUBLE.withName("x"));
  public static final VarHandle X = POINT.varHandle(groupElement("x"));
  public static final VarHandle IDS = POINT.arrayElementVarHandle(groupElement("id"));
  private static final long ID_OFFSET = POINT.byteOffset(groupElement("id"));

  public enum Sign {
    UP,
    DOWN,
    FLAT
  }

  /** Its constructor writes shared state. */
  public static final class Stamp {
    public Stamp(World world, int value) {
      world.total = world.total * 0.5 + value;
    }
  }

  private Kit() {}

  /** This and the next two are as jextract writes them. */
  public static MemorySegment point(MemorySegment array, long index) {
    return array.asSlice(POINT.byteSize() * index);
  }

  public static int id(MemorySegment point) {
    return point.get(JAVA_INT, ID_OFFSET);
  }

  public static void id(MemorySegment point, int value) {
    point.set(JAVA_INT, ID_OFFSET, value);
  }

  /** The bits of a computed NaN are not promised, and a segment would show them. */
  public static double canonical(double value) {
    return Double.isNaN(value) ? Double.NaN : value;
  }

  public static Sign signOf(int value) {
    if (value == 0) {
      return Sign.FLAT;
    }
    return value > 0 ? Sign.UP : Sign.DOWN;
  }

  public static int gcd(int one, int two) {
    return two == 0 ? one : gcd(two, one % two);
  }

  /** Gives the other threads time to write, if {@code mark} is not zero. */
  public static int dawdle(int mark) {
    int value = 0;
    for (int step = 0; step < 30_000 * mark; step++) {
      value = value * 31 + step;
    }
    return value;
  }

  public static int sum(int[] cells, int from, int to) {
    int sum = 0;
    for (int i = from; i < to; i++) {
      sum += cells[i];
    }
    return sum;
  }

  public static void setByReflection(World world, double total)
      throws ReflectiveOperationException {
    World.class.getField("total").setDouble(world, total);
  }

  public static int apply(IntUnaryOperator function, int value) {
    return function.applyAsInt(value);
  }
}
