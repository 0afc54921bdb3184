package dev.hunch.internal.attempt;

import dev.hunch.internal.memory.ArrayData;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Decides how code outside any body reaches memory: directly, or under strong isolation through an
 * atomic block for each access.
 */
public final class OutsideAccess {
  /** Guarded by the class's lock. */
  private static final List<Function<ArrayData, View>> ISOLATORS = new ArrayList<>();

  /**
   * Written under the class's lock. Read plainly, so that loops over arrays stay fast. A thread
   * needs to see the write only after the {@code Hunch} that caused it has been published to that
   * thread.
   */
  private static @Nullable Function<ArrayData, View> isolator;

  private OutsideAccess() {}

  public static synchronized void isolate(Function<ArrayData, View> views) {
    ISOLATORS.add(views);
    isolator = views;
  }

  public static synchronized void release(Function<ArrayData, View> views) {
    ISOLATORS.remove(views);
    isolator = ISOLATORS.isEmpty() ? null : ISOLATORS.getLast();
  }

  static boolean isIsolated() {
    return isolator != null;
  }

  static View viewOf(ArrayData data) {
    Function<ArrayData, View> views = isolator;
    return views == null ? PlainView.ANY : views.apply(data);
  }
}
