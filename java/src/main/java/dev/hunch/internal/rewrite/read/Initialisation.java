package dev.hunch.internal.rewrite.read;

import dev.hunch.internal.attempt.Initialisers;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a class has finished its static initialiser, without starting it.
 *
 * <p>The JDK has no method for that. But since JDK 23, a {@link VarHandle} of a static field has a
 * special class while the field's class is not fully initialised. A class that is never initialised
 * serves to test this behaviour. If the test fails, or a class has no static field that Hunch may
 * access, the calling thread's stack is the only evidence.
 */
public final class Initialisation {
  /** The class of handles of uninitialised classes' fields; null if this JDK has no such class. */
  private static final @Nullable Class<?> LAZY_HANDLE_CLASS = classOfLazyHandles();

  /** Whether a class is known to be initialised. Set by any thread, never cleared; volatile. */
  private static final ClassValue<AtomicBoolean> DONE =
      new ClassValue<>() {
        @Override
        protected AtomicBoolean computeValue(Class<?> type) {
          return new AtomicBoolean();
        }
      };

  private static final class NeverUsed {
    @SuppressWarnings("UnusedVariable") // Only a handle of it is made.
    static final Object FIELD = new Object();
  }

  private Initialisation() {}

  /**
   * False if the initialiser has not started, is still running, or is not known to have finished.
   */
  public static boolean isDone(Class<?> type) {
    AtomicBoolean done = DONE.get(type);
    if (!done.get()) {
      Class<?> handle = LAZY_HANDLE_CLASS == null ? null : classOfHandle(type);
      if (handle != null
          ? handle != LAZY_HANDLE_CLASS
          : Initialisers.isOutsideAllAndCalledFrom(type)) {
        done.set(true);
      }
    }
    return done.get();
  }

  private static @Nullable Class<?> classOfLazyHandles() {
    Class<?> lazy = classOfHandle(NeverUsed.class);
    return lazy != null && lazy.getName().contains("LazyInitializing") ? lazy : null;
  }

  private static @Nullable Class<?> classOfHandle(Class<?> type) {
    for (Field field : type.getDeclaredFields()) {
      if (Modifier.isStatic(field.getModifiers())) {
        try {
          return Lookups.privateIn(type).unreflectVarHandle(field).getClass();
        } catch (Declined | IllegalAccessException closed) {
          return null;
        }
      }
    }
    return null;
  }
}
