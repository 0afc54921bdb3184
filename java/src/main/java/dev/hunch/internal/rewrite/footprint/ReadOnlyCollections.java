package dev.hunch.internal.rewrite.footprint;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The JDK's collections that a read leaves unchanged, and that call no code but a key's. */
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

  /** By exact class: a subclass, such as a map in access order, may do anything. */
  public static boolean includes(Class<?> type) {
    return CLASSES.contains(type);
  }

  /** The one exception: a search of a set of two calls {@code equals} on an element. */
  public static boolean callsElements(Class<?> type) {
    return type == Set.of(1).getClass();
  }
}
