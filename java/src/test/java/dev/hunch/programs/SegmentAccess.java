package dev.hunch.programs;

import static java.nio.ByteOrder.BIG_ENDIAN;

import dev.hunch.Tx;
import dev.hunch.TxSegment;
import dev.hunch.programs.Program.Lens;
import java.lang.foreign.ValueLayout;

/** Every accessor of {@link TxSegment}, in both byte orders. */
final class SegmentAccess {
  private static final ValueLayout.OfChar CHAR = ValueLayout.JAVA_CHAR_UNALIGNED;
  private static final ValueLayout.OfShort SHORT = ValueLayout.JAVA_SHORT_UNALIGNED;
  private static final ValueLayout.OfInt INT = ValueLayout.JAVA_INT_UNALIGNED;
  private static final ValueLayout.OfLong LONG = ValueLayout.JAVA_LONG_UNALIGNED;
  private static final ValueLayout.OfFloat FLOAT = ValueLayout.JAVA_FLOAT_UNALIGNED;
  private static final ValueLayout.OfDouble DOUBLE = ValueLayout.JAVA_DOUBLE_UNALIGNED;

  private static final ValueLayout.OfChar BIG_CHAR = CHAR.withOrder(BIG_ENDIAN);
  private static final ValueLayout.OfShort BIG_SHORT = SHORT.withOrder(BIG_ENDIAN);
  private static final ValueLayout.OfInt BIG_INT = INT.withOrder(BIG_ENDIAN);
  private static final ValueLayout.OfLong BIG_LONG = LONG.withOrder(BIG_ENDIAN);
  private static final ValueLayout.OfFloat BIG_FLOAT = FLOAT.withOrder(BIG_ENDIAN);
  private static final ValueLayout.OfDouble BIG_DOUBLE = DOUBLE.withOrder(BIG_ENDIAN);

  private SegmentAccess() {}

  /** Returns the state after the access. */
  static long perform(Tx tx, TxSegment memory, Step step, Lens lens, int index, long state) {
    long offset = (long) index * lens.type().width;
    if (step.verb().reads()) {
      return lens.observe(state, get(tx, memory, lens.type(), lens.bigEndian(), offset));
    }
    set(tx, memory, lens.type(), lens.bigEndian(), offset, lens.type().value(state));
    return state;
  }

  private static long get(Tx tx, TxSegment memory, Type type, boolean big, long offset) {
    return switch (type) {
      case BOOLEAN -> memory.get(tx, ValueLayout.JAVA_BOOLEAN, offset) ? 1 : 0;
      case BYTE -> memory.get(tx, ValueLayout.JAVA_BYTE, offset);
      case CHAR -> (short) memory.get(tx, big ? BIG_CHAR : CHAR, offset);
      case SHORT -> memory.get(tx, big ? BIG_SHORT : SHORT, offset);
      case INT -> memory.get(tx, big ? BIG_INT : INT, offset);
      case LONG -> memory.get(tx, big ? BIG_LONG : LONG, offset);
      case FLOAT -> Float.floatToRawIntBits(memory.get(tx, big ? BIG_FLOAT : FLOAT, offset));
      case DOUBLE -> Double.doubleToRawLongBits(memory.get(tx, big ? BIG_DOUBLE : DOUBLE, offset));
    };
  }

  private static void set(Tx tx, TxSegment memory, Type type, boolean big, long offset, long bits) {
    switch (type) {
      case BOOLEAN -> memory.set(tx, ValueLayout.JAVA_BOOLEAN, offset, (bits & 1) != 0);
      case BYTE -> memory.set(tx, ValueLayout.JAVA_BYTE, offset, (byte) bits);
      case CHAR -> memory.set(tx, big ? BIG_CHAR : CHAR, offset, (char) bits);
      case SHORT -> memory.set(tx, big ? BIG_SHORT : SHORT, offset, (short) bits);
      case INT -> memory.set(tx, big ? BIG_INT : INT, offset, (int) bits);
      case LONG -> memory.set(tx, big ? BIG_LONG : LONG, offset, bits);
      case FLOAT ->
          memory.set(tx, big ? BIG_FLOAT : FLOAT, offset, Float.intBitsToFloat((int) bits));
      case DOUBLE ->
          memory.set(tx, big ? BIG_DOUBLE : DOUBLE, offset, Double.longBitsToDouble(bits));
    }
  }
}
