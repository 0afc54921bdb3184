package dev.hunch.internal.atomic;

import dev.hunch.internal.atomic.BlockEntry.Host;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.jit.ClassSwitch;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/** Sends each call of an atomic block to its {@link BlockEntry}, if it has one. Thread-safe. */
public final class BlockEntries {
  /** It takes the body, its host and its kind. */
  public static final MethodType TYPE =
      MethodType.methodType(Object.class, Object.class, Host.class, BodyKind.class);

  /**
   * Never written again. It is not final, so that the JIT does not inline through it: {@link #call}
   * would then grow too large to be inlined itself.
   */
  private static MethodHandle general = find("runGenerally");

  private static final ClassSwitch SWITCH = new ClassSwitch(find("callGeneral"));
  private static final MethodHandle CALL = SWITCH.invoker();

  private BlockEntries() {}

  /** Runs an atomic block, and returns its result if it has one. */
  public static @Nullable Object call(Object body, Host host, BodyKind kind) throws Throwable {
    return (Object) CALL.invokeExact(body, host, kind);
  }

  /** Sends the blocks of a class to an entry, which has the {@link #TYPE}. */
  public static void add(Class<?> bodyClass, MethodHandle entry)
      throws ReflectiveOperationException {
    SWITCH.put(bodyClass, entry);
  }

  static @Nullable Object callGeneral(Object body, Host host, BodyKind kind) throws Throwable {
    return (Object) general.invokeExact(body, host, kind);
  }

  static @Nullable Object runGenerally(Object body, Host host, BodyKind kind) throws Throwable {
    return host.runGenerally(body, kind, null);
  }

  private static MethodHandle find(String name) {
    try {
      return MethodHandles.lookup().findStatic(BlockEntries.class, name, TYPE);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Hunch's own classes do not match", e);
    }
  }
}
