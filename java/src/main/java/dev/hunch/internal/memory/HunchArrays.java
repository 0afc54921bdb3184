package dev.hunch.internal.memory;

import dev.hunch.TxSegment;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * Gives the engine the {@link ArrayData} of a Hunch array or {@code TxSegment}, which the public
 * API does not expose.
 */
public final class HunchArrays {
  /** The superclass of the arrays and of {@link TxSegment}. */
  private static final Class<?> HOLDER = TxSegment.class.getSuperclass();

  /** {@link #of} as a handle, for specialised code. */
  public static final MethodHandle GETTER = getter();

  private HunchArrays() {}

  public static boolean isHolder(Class<?> type) {
    return HOLDER.isAssignableFrom(type);
  }

  public static ArrayData of(Object holder) {
    try {
      return (ArrayData) GETTER.invokeExact(holder);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable impossible) {
      throw new AssertionError(impossible);
    }
  }

  private static MethodHandle getter() {
    try {
      return MethodHandles.privateLookupIn(HOLDER, MethodHandles.lookup())
          .findGetter(HOLDER, "data", ArrayData.class)
          .asType(MethodType.methodType(ArrayData.class, Object.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Hunch's own classes do not match", e);
    }
  }
}
