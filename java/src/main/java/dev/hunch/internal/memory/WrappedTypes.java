package dev.hunch.internal.memory;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The types of memory that this JVM has ever wrapped in a Hunch array, as bits. No other memory can
 * change through a wrapper, which spares most atomic blocks a look for aliases. Thread-safe.
 */
public final class WrappedTypes {
  private static final List<Class<?>> ARRAYS =
      List.of(
          byte[].class,
          short[].class,
          char[].class,
          int[].class,
          long[].class,
          float[].class,
          double[].class);

  /** A bit that always counts as wrapped, as any segment may be. */
  public static final int ANY = 1 << ARRAYS.size();

  /** Any thread that wraps an array, atomically, before it can publish the wrapper. */
  private static final AtomicInteger WRAPPED = new AtomicInteger(ANY);

  private WrappedTypes() {}

  /** The bits of all the arrays that are a {@code type}. */
  public static int bitsOf(Class<?> type) {
    int bits = 0;
    for (int i = 0; i < ARRAYS.size(); i++) {
      bits |= type.isAssignableFrom(ARRAYS.get(i)) ? 1 << i : 0;
    }
    return bits;
  }

  static void add(Class<?> arrayType) {
    int bit = bitsOf(arrayType);
    for (int old = WRAPPED.get(); (old & bit) == 0; old = WRAPPED.get()) {
      var _ = WRAPPED.compareAndSet(old, old | bit);
    }
  }

  public static boolean includeAny(int types) {
    return (WRAPPED.get() & types) != 0;
  }
}
