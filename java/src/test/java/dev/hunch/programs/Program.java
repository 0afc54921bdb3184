package dev.hunch.programs;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A loop and its memory. A <i>row</i> is an iteration counted from 0.
 *
 * @param concealed whether the arrays are kept where the engine meets them only in mid-loop
 */
record Program(
    long seed,
    Form form,
    long from,
    int rows,
    boolean concealed,
    List<Store> stores,
    List<Lens> lenses,
    List<Step> steps) {

  enum Form {
    FOR_RANGE,
    FOR_LONG_RANGE,
    REPEAT,

    /** The rows are the nodes of a recursion through {@code inOrder}. */
    SPECULATE
  }

  enum Backing {
    OFF_HEAP,
    BYTES,
    INTS,
    DOUBLES
  }

  /** What a program does to a store. Each leads the engine to another strategy. */
  enum Use {
    READ,
    WRITTEN,
    RARELY_WRITTEN,
    READ_AND_WRITTEN
  }

  /**
   * One allocation.
   *
   * @param punned whether its lenses may differ in type and alignment; if not, all have its type
   */
  record Store(Backing backing, int bytes, Type type, boolean punned, Use use) {
    /** The JVM does not fix the payload of a computed NaN, so no other type may look at one. */
    boolean mayComputeNan() {
      return !punned && type.isFloating() && use != Use.READ;
    }
  }

  /** An array, or a {@code TxSegment} with one layout, over part of a store. */
  record Lens(
      int store,
      Type type,
      int offset,
      int length,
      boolean segment,
      boolean bigEndian,
      boolean readOnly,
      boolean blursNan) {

    /** The state after reading a value. */
    long observe(long state, long bits) {
      return Step.mix(state, blursNan && type.isNan(bits) ? 1 : bits);
    }
  }

  /** The contents of a store before the loop. */
  ByteBuffer initial(int index) {
    Store store = stores.get(index);
    SplittableRandom random = new SplittableRandom(seed + index);
    ByteBuffer bytes = ByteBuffer.allocate(store.bytes()).order(ByteOrder.LITTLE_ENDIAN);
    while (bytes.hasRemaining()) {
      switch (store.type()) {
        case DOUBLE -> bytes.putLong(Type.DOUBLE.value(random.nextLong()));
        case FLOAT -> bytes.putInt((int) Type.FLOAT.value(random.nextLong()));
        default -> bytes.putLong(Type.LONG.value(random.nextLong()));
      }
    }
    return bytes.clear();
  }
}
