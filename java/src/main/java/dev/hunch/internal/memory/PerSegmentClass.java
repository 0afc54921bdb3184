package dev.hunch.internal.memory;

/**
 * A copy of a stateless class for each kind of segment (native, mapped, over a {@code double[]}…).
 *
 * <p>The JIT compiles a segment access to a bare load only where it has seen one kind of segment.
 * Shared code sees them all; each copy has a profile of its own.
 */
public final class PerSegmentClass<T> extends ClassValue<T> {
  private final Class<T> type;
  private final T original;

  /**
   * @param original an instance of a class that has a constructor without parameters
   */
  public PerSegmentClass(Class<T> type, T original) {
    this.type = type;
    this.original = original;
  }

  @Override
  protected T computeValue(Class<?> segmentClass) {
    return ClassCopies.instantiate(type, original);
  }
}
