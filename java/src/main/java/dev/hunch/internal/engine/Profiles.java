package dev.hunch.internal.engine;

import dev.hunch.internal.attempt.BodyKind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * An engine's profiles of a class, by the kind of body, since one class can implement several. The
 * class holds them, so they must not reach the engine. Thread-safe.
 */
final class Profiles extends ClassValue<@Nullable BodyProfile[]> {
  /** Guarded by its own lock. */
  private final Set<Class<?>> classes = Collections.newSetFromMap(new WeakHashMap<>(2));

  @Override
  protected @Nullable BodyProfile[] computeValue(Class<?> bodyClass) {
    synchronized (classes) {
      classes.add(bodyClass);
    }
    return new BodyProfile[BodyKind.values().length];
  }

  /** A class would otherwise keep them until some later use of it finds them stale. */
  void clear() {
    List<Class<?>> all;
    synchronized (classes) {
      all = new ArrayList<>(classes);
    }
    for (Class<?> type : all) {
      remove(type);
    }
  }
}
