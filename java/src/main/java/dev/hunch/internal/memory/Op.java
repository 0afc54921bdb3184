package dev.hunch.internal.memory;

/**
 * Encodes a write to one cell as {@code kind | type} so that it fits in a byte of a log entry.
 *
 * <p>Values are passed as raw bits in the low bytes of a {@code long}; the bytes above the cell's
 * width are arbitrary.
 */
public final class Op {
  // Types. The low two bits are log2 of the width.
  private static final int FLOATING = 4;
  public static final int BYTE = 0;
  public static final int SHORT = 1;
  public static final int INT = 2;
  public static final int LONG = 3;
  public static final int FLOAT = FLOATING | INT;
  public static final int DOUBLE = FLOATING | LONG;

  // Kinds.
  public static final int SET = 0;
  public static final int ADD = 1 << 3;
  public static final int MULTIPLY = 2 << 3;
  public static final int MIN = 3 << 3;
  public static final int MAX = 4 << 3;

  /** Adds a double to a float cell and rounds once, as {@code f[i] += d} does. */
  public static final int ADD_DOUBLE = 5 << 3;

  /** Leaves the cell unchanged. A withdrawn log entry gets this kind. */
  public static final int KEEP = 6 << 3;

  private static final int TYPE_BITS = 7;

  private Op() {}

  public static int kind(int op) {
    return op & ~TYPE_BITS;
  }

  public static int widthShift(int op) {
    return op & 3;
  }

  public static int width(int op) {
    return 1 << widthShift(op);
  }

  /** Whether an operation stores a value of this width, whatever its type. */
  public static boolean isStore(int op, int width) {
    return (op & ~FLOATING) == (SET | Integer.numberOfTrailingZeros(width));
  }

  /** The low {@code width} bytes. */
  public static long maskOf(int width) {
    return -1L >>> (Long.SIZE - Byte.SIZE * width);
  }

  /** The width of the widest cell that starts at the lowest of these marked bytes. */
  public static int widthOfMarks(long marks) {
    return marks == -1 ? Long.BYTES : (int) marks == -1 ? Integer.BYTES : 1;
  }

  /** The bits of a cell that held {@code old}, after the operation. */
  public static long apply(int op, long old, long operand) {
    int kind = kind(op);
    if (kind == SET) {
      return operand;
    }
    if (kind == KEEP) {
      return old;
    }
    return switch (op & TYPE_BITS) {
      case DOUBLE ->
          Double.doubleToRawLongBits(
              reduce(kind, Double.longBitsToDouble(old), Double.longBitsToDouble(operand)));
      case FLOAT ->
          Float.floatToRawIntBits(reduceFloat(kind, Float.intBitsToFloat((int) old), operand));
      case INT -> reduce(kind, (long) (int) old, (long) (int) operand);
      default -> reduce(kind, old, operand);
    };
  }

  /** Formats an operand as a number, for messages. */
  public static String describe(int op, long operand) {
    int type = kind(op) == ADD_DOUBLE ? DOUBLE : op & TYPE_BITS;
    return switch (type) {
      case DOUBLE -> Double.toString(Double.longBitsToDouble(operand));
      case FLOAT -> Float.toString(Float.intBitsToFloat((int) operand));
      default -> Long.toString(operand);
    };
  }

  private static float reduceFloat(int kind, float old, long operand) {
    // A double holds over twice a float's digits, so rounding its result gives the float result.
    return kind == ADD_DOUBLE
        ? (float) (old + Double.longBitsToDouble(operand))
        : (float) reduce(kind, (double) old, (double) Float.intBitsToFloat((int) operand));
  }

  private static double reduce(int kind, double old, double operand) {
    return switch (kind) {
      case ADD -> old + operand;
      case MULTIPLY -> old * operand;
      case MIN -> Math.min(old, operand);
      default -> Math.max(old, operand);
    };
  }

  private static long reduce(int kind, long old, long operand) {
    return switch (kind) {
      case ADD -> old + operand;
      case MULTIPLY -> old * operand;
      case MIN -> Math.min(old, operand);
      default -> Math.max(old, operand);
    };
  }
}
