package dev.hunch.internal.attempt;

import dev.hunch.internal.jit.ClassCopies;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;

/** Copied for each kernel, with its method as class data, which the JIT takes for a constant. */
final class ConstantKernel implements Kernel {
  private static final MethodHandle METHOD =
      ClassCopies.dataOf(MethodHandles.lookup(), MethodHandle.class);

  @Override
  public long run(Object body, Attempt tx, long from, long to) throws Throwable {
    return (long) METHOD.invokeExact(body, tx, from, to);
  }
}
