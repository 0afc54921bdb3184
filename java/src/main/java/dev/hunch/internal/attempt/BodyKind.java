package dev.hunch.internal.attempt;

import dev.hunch.Tx;
import java.lang.invoke.MethodType;

/** The interfaces that a body can implement, each with the kernel that serves any such body. */
public enum BodyKind {
  INT("runInts", void.class, int.class),
  LONG("runLongs", void.class, long.class),
  BLOCK("runBlock", void.class),
  QUERY("runQuery", Object.class);

  // Both are immutable, though not marked so.
  @SuppressWarnings("ImmutableEnumChecker")
  public final Kernels ordinary;

  @SuppressWarnings("ImmutableEnumChecker")
  public final MethodType runType;

  BodyKind(String kernel, Class<?> result, Class<?>... index) {
    this.ordinary = new Kernels(Kernel.of(OrdinaryKernels.named(kernel)));
    this.runType = MethodType.methodType(result, Tx.class, index);
  }
}
