package dev.hunch.internal.memory;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;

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
    Class<?> code = original.getClass();
    try (InputStream classFile = code.getResourceAsStream(code.getSimpleName() + ".class")) {
      if (classFile == null) {
        return original;
      }
      Lookup lookup = MethodHandles.privateLookupIn(code, MethodHandles.lookup());
      Class<?> copy = lookup.defineHiddenClass(classFile.readAllBytes(), true).lookupClass();
      var constructor = copy.getDeclaredConstructor();
      constructor.setAccessible(true);
      return type.cast(constructor.newInstance());
    } catch (IOException | ReflectiveOperationException | LinkageError cannotCopy) {
      return original;
    }
  }
}
