package dev.hunch.internal.jit;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Defines one of Hunch's own classes again, as a hidden class. The JIT keeps one profile for each
 * class, so code that is copied for each use is compiled for that use alone.
 */
public final class ClassCopies {
  /** The class files of the classes that have been copied. Any thread may add one. */
  private static final Map<Class<?>, byte[]> FILES = new ConcurrentHashMap<>();

  private ClassCopies() {}

  /**
   * An object of a new copy of the class of {@code original}; {@code original} itself if no copy
   * can be made, which is only slower.
   *
   * @param arguments for the class's only constructor
   */
  public static <T> T instantiate(Class<T> type, T original, Object... arguments) {
    Class<?> code = original.getClass();
    try {
      MethodHandles.Lookup lookup = MethodHandles.privateLookupIn(code, MethodHandles.lookup());
      Class<?> copy = lookup.defineHiddenClass(fileOf(code), true).lookupClass();
      Constructor<?> constructor = copy.getDeclaredConstructors()[0];
      constructor.setAccessible(true);
      return type.cast(constructor.newInstance(arguments));
    } catch (IOException | ReflectiveOperationException | LinkageError cannotCopy) {
      return original;
    }
  }

  private static byte[] fileOf(Class<?> code) throws IOException {
    byte[] file = FILES.get(code);
    if (file == null) {
      try (InputStream bytes = code.getResourceAsStream(code.getSimpleName() + ".class")) {
        if (bytes == null) {
          throw new FileNotFoundException(code.getName());
        }
        file = bytes.readAllBytes();
      }
      FILES.put(code, file);
    }
    return file;
  }
}
