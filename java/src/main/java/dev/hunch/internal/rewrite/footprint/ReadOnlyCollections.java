package dev.hunch.internal.rewrite.footprint;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Lists the JDK's collections whose reads change nothing, and call no code but the key's. */
public final class ReadOnlyCollections {
  private static final Set<Class<?>> CLASSES =
      Set.copyOf(
          List.of(
              ArrayList.class,
              ArrayDeque.class,
              HashMap.class,
              HashSet.class,
              List.of().getClass(),
              List.of(1).getClass(),
              Set.of().getClass(),
              Set.of(1).getClass(),
              Map.of().getClass(),
              Map.of(1, 1).getClass(),
              Arrays.asList(1, 2).getClass()));

  private ReadOnlyCollections() {}

  /**
   * Tests the exact class, since a subclass, such as a map in access order, may write on a read.
   */
  public static boolean includes(Class<?> type) {
    return CLASSES.contains(type);
  }

  /**
   * Whether a search calls {@code equals} on an element. Only an immutable set of one or two does.
   */
  public static boolean callsElements(Class<?> type) {
    return type == Set.of(1).getClass();
  }
}
