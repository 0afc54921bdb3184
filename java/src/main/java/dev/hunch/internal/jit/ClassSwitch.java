package dev.hunch.internal.jit;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SequencedMap;

/**
 * A call whose target depends on the class of its first argument. Where the JIT knows that class,
 * as it does of a lambda that the caller has just made, it compiles only that class's target. A map
 * or a {@code ClassValue} would hide the target from it. Thread-safe.
 *
 * <p>Adding a class discards the code that has inlined the call, so add only hot ones.
 */
public final class ClassSwitch {
  /** Each class adds a level of inlining, and the JIT limits those. */
  private static final int MOST_CLASSES = 16;

  private final MethodHandle otherwise;
  private final MutableCallSite site;

  /** Oldest first. Guarded by this object's lock. */
  private final SequencedMap<Class<?>, MethodHandle> targets = new LinkedHashMap<>();

  /**
   * @param otherwise the target for any other class. Its first parameter is an {@code Object}.
   */
  public ClassSwitch(MethodHandle otherwise) {
    this.otherwise = otherwise;
    this.site = new MutableCallSite(otherwise);
  }

  /** The handle that makes the call. The JIT sees through it only in a static final field. */
  public MethodHandle invoker() {
    return site.dynamicInvoker();
  }

  /** Whether a class lives at least as long as Hunch's own, so that keeping it leaks nothing. */
  public static boolean mayKeep(Class<?> type) {
    ClassLoader loader = ClassSwitch.class.getClassLoader();
    while (loader != null && !loader.equals(type.getClassLoader())) {
      loader = loader.getParent();
    }
    return loader != null;
  }

  /** Sets the target of a class that it {@link #mayKeep}. The oldest class may lose its own. */
  public synchronized void put(Class<?> type, MethodHandle target)
      throws ReflectiveOperationException {
    targets.putLast(type, target);
    if (targets.size() > MOST_CLASSES) {
      var _ = targets.pollFirstEntry();
    }
    MethodHandle isOf =
        MethodHandles.lookup()
            .findStatic(
                ClassSwitch.class,
                "isOf",
                MethodType.methodType(boolean.class, Class.class, Object.class));
    MethodHandle chain = otherwise;
    for (Map.Entry<Class<?>, MethodHandle> each : targets.entrySet()) {
      chain = MethodHandles.guardWithTest(isOf.bindTo(each.getKey()), each.getValue(), chain);
    }
    site.setTarget(chain);
  }

  static boolean isOf(Class<?> type, Object argument) {
    return argument.getClass() == type;
  }
}
