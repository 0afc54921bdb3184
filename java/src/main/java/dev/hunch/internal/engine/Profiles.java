package dev.hunch.internal.engine;

import dev.hunch.internal.attempt.BodyKind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Maps a body's class to one engine's profiles of it: one for each kind of body, since a class can
 * implement several. The class keeps the profiles alive, so they must not refer to the engine.
 * Thread-safe.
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

  /**
   * Removes all profiles. A class would otherwise keep its own until a later look-up finds them
   * stale.
   */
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
