package dev.hunch.internal.attempt;

import dev.hunch.internal.jit.ClassCopies;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;

/**
 * Calls a kernel's method through a constant handle, so that the JIT can inline it. This class is
 * copied for each kernel, with the handle as its class data.
 */
final class ConstantKernel implements Kernel {
  private static final MethodHandle METHOD =
      ClassCopies.dataOf(MethodHandles.lookup(), MethodHandle.class);

  @Override
  public long run(Object body, Attempt tx, long from, long to) throws Throwable {
    return (long) METHOD.invokeExact(body, tx, from, to);
  }
}
