package dev.hunch.internal.jit;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Keeps a copy of a stateless class for each kind of segment (native, mapped, over a {@code
 * double[]}…).
 *
 * <p>The JIT compiles a segment access to a bare load only where it has seen one kind of segment.
 * Shared code sees them all; each copy has a profile of its own.
 */
public final class PerSegmentClass<T> {
  private final Class<T> type;
  private final T original;

  /**
   * Any thread may add one. It is not a {@link ClassValue}, because the JDK's segment classes would
   * then keep Hunch's class loader alive.
   */
  private final Map<Class<?>, T> copies = new ConcurrentHashMap<>();

  /**
   * @param original an instance of a class that has a constructor without parameters
   */
  public PerSegmentClass(Class<T> type, T original) {
    this.type = type;
    this.original = original;
  }

  public T get(Class<?> segmentClass) {
    T copy = copies.get(segmentClass);
    if (copy == null) {
      copy = ClassCopies.instantiate(type, original);
      copies.put(segmentClass, copy);
    }
    return copy;
  }
}
