package dev.hunch.programs;

import dev.hunch.ByteArray;
import dev.hunch.DoubleArray;
import dev.hunch.FloatArray;
import dev.hunch.IntArray;
import dev.hunch.LongArray;
import dev.hunch.Tx;
import dev.hunch.programs.Program.Lens;
import dev.hunch.programs.Step.Verb;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/**
 * Every accessor of every array, each at a call site of its own for the specialiser to rewrite. A
 * method returns the state after the access.
 */
final class ArrayAccess {
  private ArrayAccess() {}

  static long bytes(Tx tx, ByteArray array, Step step, Lens lens, int index, long state) {
    int count = step.count();
    byte value = (byte) Type.BYTE.value(state);
    byte[] local = new byte[count + 1];
    prepare(MemorySegment.ofArray(local), step, lens, state);
    switch (step.verb()) {
      case GET -> local[1] = array.get(tx, index);
      case BARE_GET -> local[1] = array.get(index);
      case COPY_OUT -> array.copyTo(tx, index, local, 1, count);
      case BARE_COPY_OUT -> array.copyTo(index, local, 1, count);
      case SET -> array.set(tx, index, value);
      case BARE_SET -> array.set(index, value);
      case COPY_IN -> array.copyFrom(tx, index, local, 1, count);
      case BARE_COPY_IN -> array.copyFrom(index, local, 1, count);
      case FILL -> array.fill(tx, index, index + count, value);
      case BARE_FILL -> array.fill(index, index + count, value);
      default -> throw new AssertionError(step.verb().name());
    }
    return observe(MemorySegment.ofArray(local), step, lens, state);
  }

  static long ints(Tx tx, IntArray array, Step step, Lens lens, int index, long state) {
    int count = step.count();
    int value = (int) Type.INT.value(state);
    int[] local = new int[count + 1];
    prepare(MemorySegment.ofArray(local), step, lens, state);
    switch (step.verb()) {
      case GET -> local[1] = array.get(tx, index);
      case BARE_GET -> local[1] = array.get(index);
      case COPY_OUT -> array.copyTo(tx, index, local, 1, count);
      case BARE_COPY_OUT -> array.copyTo(index, local, 1, count);
      case SET -> array.set(tx, index, value);
      case BARE_SET -> array.set(index, value);
      case COPY_IN -> array.copyFrom(tx, index, local, 1, count);
      case BARE_COPY_IN -> array.copyFrom(index, local, 1, count);
      case FILL -> array.fill(tx, index, index + count, value);
      case BARE_FILL -> array.fill(index, index + count, value);
      case ADD, ADD_DOUBLE -> array.add(tx, index, value);
      case MULTIPLY -> array.multiply(tx, index, value);
      case MIN -> array.min(tx, index, value);
      case MAX -> array.max(tx, index, value);
      default -> throw new AssertionError(step.verb().name());
    }
    return observe(MemorySegment.ofArray(local), step, lens, state);
  }

  static long longs(Tx tx, LongArray array, Step step, Lens lens, int index, long state) {
    int count = step.count();
    long value = Type.LONG.value(state);
    long[] local = new long[count + 1];
    prepare(MemorySegment.ofArray(local), step, lens, state);
    switch (step.verb()) {
      case GET -> local[1] = array.get(tx, index);
      case BARE_GET -> local[1] = array.get(index);
      case COPY_OUT -> array.copyTo(tx, index, local, 1, count);
      case BARE_COPY_OUT -> array.copyTo(index, local, 1, count);
      case SET -> array.set(tx, index, value);
      case BARE_SET -> array.set(index, value);
      case COPY_IN -> array.copyFrom(tx, index, local, 1, count);
      case BARE_COPY_IN -> array.copyFrom(index, local, 1, count);
      case FILL -> array.fill(tx, index, index + count, value);
      case BARE_FILL -> array.fill(index, index + count, value);
      case ADD, ADD_DOUBLE -> array.add(tx, index, value);
      case MULTIPLY -> array.multiply(tx, index, value);
      case MIN -> array.min(tx, index, value);
      case MAX -> array.max(tx, index, value);
      default -> throw new AssertionError(step.verb().name());
    }
    return observe(MemorySegment.ofArray(local), step, lens, state);
  }

  static long floats(Tx tx, FloatArray array, Step step, Lens lens, int index, long state) {
    int count = step.count();
    float value = Float.intBitsToFloat((int) Type.FLOAT.value(state));
    float[] local = new float[count + 1];
    prepare(MemorySegment.ofArray(local), step, lens, state);
    switch (step.verb()) {
      case GET -> local[1] = array.get(tx, index);
      case BARE_GET -> local[1] = array.get(index);
      case COPY_OUT -> array.copyTo(tx, index, local, 1, count);
      case BARE_COPY_OUT -> array.copyTo(index, local, 1, count);
      case SET -> array.set(tx, index, value);
      case BARE_SET -> array.set(index, value);
      case COPY_IN -> array.copyFrom(tx, index, local, 1, count);
      case BARE_COPY_IN -> array.copyFrom(index, local, 1, count);
      case FILL -> array.fill(tx, index, index + count, value);
      case BARE_FILL -> array.fill(index, index + count, value);
      case ADD -> array.add(tx, index, value);
      case ADD_DOUBLE -> array.add(tx, index, Type.real(state));
      case MULTIPLY -> array.multiply(tx, index, value);
      case MIN -> array.min(tx, index, value);
      case MAX -> array.max(tx, index, value);
      default -> throw new AssertionError(step.verb().name());
    }
    return observe(MemorySegment.ofArray(local), step, lens, state);
  }

  static long doubles(Tx tx, DoubleArray array, Step step, Lens lens, int index, long state) {
    int count = step.count();
    double value = Double.longBitsToDouble(Type.DOUBLE.value(state));
    double[] local = new double[count + 1];
    prepare(MemorySegment.ofArray(local), step, lens, state);
    switch (step.verb()) {
      case GET -> local[1] = array.get(tx, index);
      case BARE_GET -> local[1] = array.get(index);
      case COPY_OUT -> array.copyTo(tx, index, local, 1, count);
      case BARE_COPY_OUT -> array.copyTo(index, local, 1, count);
      case SET -> array.set(tx, index, value);
      case BARE_SET -> array.set(index, value);
      case COPY_IN -> array.copyFrom(tx, index, local, 1, count);
      case BARE_COPY_IN -> array.copyFrom(index, local, 1, count);
      case FILL -> array.fill(tx, index, index + count, value);
      case BARE_FILL -> array.fill(index, index + count, value);
      case ADD, ADD_DOUBLE -> array.add(tx, index, value);
      case MULTIPLY -> array.multiply(tx, index, value);
      case MIN -> array.min(tx, index, value);
      case MAX -> array.max(tx, index, value);
      default -> throw new AssertionError(step.verb().name());
    }
    return observe(MemorySegment.ofArray(local), step, lens, state);
  }

  /** Element 0 of the local array is left out, so that its offset is tested too. */
  private static void prepare(MemorySegment local, Step step, Lens lens, long state) {
    if (step.verb() == Verb.COPY_IN || step.verb() == Verb.BARE_COPY_IN) {
      int width = lens.type().width;
      for (int at = 0; at < step.count() * width; at++) {
        long bits = lens.type().value(Step.mix(state, at / width));
        local.set(ValueLayout.JAVA_BYTE, width + at, (byte) (bits >> (Byte.SIZE * (at % width))));
      }
    }
  }

  private static long observe(MemorySegment local, Step step, Lens lens, long state) {
    long after = state;
    for (int i = 1; step.verb().reads() && i <= step.count(); i++) {
      long bits =
          switch (lens.type().width) {
            case Long.BYTES -> local.getAtIndex(ValueLayout.JAVA_LONG, i);
            case Integer.BYTES -> local.getAtIndex(ValueLayout.JAVA_INT, i);
            default -> local.getAtIndex(ValueLayout.JAVA_BYTE, i);
          };
      after = lens.observe(after, bits);
    }
    return after;
  }
}
