package dev.hunch.internal.jit;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.constant.ConstantDescs;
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
    return copy(original.getClass(), "", type, original, arguments);
  }

  /** An object of a new copy of {@code code}, which finds {@code data} by {@link #dataOf}. */
  public static <T> T withData(Class<?> code, Object data, Class<T> type, T otherwise) {
    return copy(code, data, type, otherwise);
  }

  public static <T> T dataOf(MethodHandles.Lookup copy, Class<T> type) {
    try {
      return MethodHandles.classData(copy, ConstantDescs.DEFAULT_NAME, type);
    } catch (IllegalAccessException e) {
      throw new LinkageError("Hunch's own classes do not match", e);
    }
  }

  private static <T> T copy(
      Class<?> code, Object data, Class<T> type, T otherwise, Object... arguments) {
    try {
      MethodHandles.Lookup lookup = MethodHandles.privateLookupIn(code, MethodHandles.lookup());
      Class<?> copy = lookup.defineHiddenClassWithClassData(fileOf(code), data, true).lookupClass();
      Constructor<?> constructor = copy.getDeclaredConstructors()[0];
      constructor.setAccessible(true);
      return type.cast(constructor.newInstance(arguments));
    } catch (IOException | ReflectiveOperationException | LinkageError cannotCopy) {
      return otherwise;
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
