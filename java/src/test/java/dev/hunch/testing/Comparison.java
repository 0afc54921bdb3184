package dev.hunch.testing;

import dev.hunch.DoubleArray;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Random;

/** Walks two object graphs side by side. Values must have the same bits, but all NaNs are one. */
public final class Comparison {
  private static final ClassValue<List<Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          List<Field> fields = new ArrayList<>();
          for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            for (Field field : owner.getDeclaredFields()) {
              if (!Modifier.isStatic(field.getModifiers())) {
                field.setAccessible(true);
                fields.add(field);
              }
            }
          }
          return fields;
        }
      };

  /** An object that is reached twice must be paired with the same object both times. */
  private final IdentityHashMap<Object, Object> partners = new IdentityHashMap<>(8192);

  private Comparison() {}

  /** The path to the first difference, with both values; null if there is none. */
  public static String firstDifference(Object expected, Object actual) {
    try {
      return new Comparison().compare(expected, actual);
    } catch (IllegalAccessException e) {
      throw new LinkageError("A field is closed", e);
    }
  }

  @SuppressWarnings("ReferenceEquality") // Aliases are part of the state.
  private String compare(Object expected, Object actual) throws IllegalAccessException {
    if (expected == actual) {
      return null;
    }
    if (expected == null || actual == null || expected.getClass() != actual.getClass()) {
      return values(expected, actual);
    }
    if (expected instanceof MemorySegment segment) {
      // The array of a heap segment is reached by itself too.
      return segment.isNative()
          ? bytes(segment, (MemorySegment) actual)
          : compare(
              segment.heapBase().orElse(null), ((MemorySegment) actual).heapBase().orElse(null));
    }
    if (expected instanceof DoubleArray array) {
      return elements(array.toArray(), ((DoubleArray) actual).toArray());
    }
    if (expected instanceof Random random) {
      return values(random.nextLong(), ((Random) actual).nextLong());
    }
    if (expected instanceof List<?> list) {
      return elements(list.toArray(), ((List<?>) actual).toArray());
    }
    Class<?> type = expected.getClass();
    if (!type.isArray() && type.getClassLoader() == null) {
      return values(expected.toString(), actual.toString());
    }
    Object partner = partners.put(expected, actual);
    if (partner != null) {
      return partner == actual ? null : " is not the same object as in the for loop";
    }
    return type.isArray() ? elements(expected, actual) : fields(expected, actual);
  }

  private String elements(Object expected, Object actual) throws IllegalAccessException {
    if (!(expected instanceof Object[]) && Objects.deepEquals(expected, actual)) {
      return null;
    }
    if (Array.getLength(expected) != Array.getLength(actual)) {
      return ".length" + values(Array.getLength(expected), Array.getLength(actual));
    }
    for (int i = 0; i < Array.getLength(expected); i++) {
      String difference = compare(Array.get(expected, i), Array.get(actual, i));
      if (difference != null) {
        return "[" + i + "]" + difference;
      }
    }
    return null;
  }

  private String fields(Object expected, Object actual) throws IllegalAccessException {
    for (Field field : FIELDS.get(expected.getClass())) {
      String difference =
          field.getType().isPrimitive()
              ? values(field.get(expected), field.get(actual))
              : compare(field.get(expected), field.get(actual));
      if (difference != null) {
        return "." + field.getName() + difference;
      }
    }
    return null;
  }

  private static String bytes(MemorySegment expected, MemorySegment actual) {
    long at = expected.mismatch(actual);
    return at < 0 ? null : " differs at byte " + at;
  }

  private static String values(Object expected, Object actual) {
    return Objects.equals(expected, actual) ? null : " is " + actual + ", not " + expected;
  }
}
