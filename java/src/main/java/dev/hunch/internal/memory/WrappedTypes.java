package dev.hunch.internal.memory;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Records, as bits, the types of Java array that have ever been wrapped in a Hunch array. No other
 * type can change through a wrapper, so most atomic blocks need no search for aliases. Thread-safe.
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

  /** The bit for segments, which is always set because any segment may be wrapped. */
  public static final int ANY = 1 << ARRAYS.size();

  /** Updated atomically by any thread that wraps an array, before it can publish the wrapper. */
  private static final AtomicInteger WRAPPED = new AtomicInteger(ANY);

  private WrappedTypes() {}

  /** The bits of all array types that are assignable to {@code type}. */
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
