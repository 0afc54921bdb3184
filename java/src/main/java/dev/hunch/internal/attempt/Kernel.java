package dev.hunch.internal.attempt;

import dev.hunch.internal.jit.ClassCopies;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;

/** The driver loop around a body. */
@FunctionalInterface
public interface Kernel {
  MethodType TYPE =
      MethodType.methodType(long.class, Object.class, Attempt.class, long.class, long.class);

  /**
   * Runs iterations from {@code from}, which is below {@code to}, until {@code to} or until one
   * leaves {@link Attempt#attention} set.
   *
   * @return the first iteration not run
   */
  long run(Object body, Attempt tx, long from, long to) throws Throwable;

  /**
   * A kernel that the JIT compiles apart from its callers, as it does not see through a handle in a
   * variable. It would otherwise spend seconds on copies of a body inside the scheduler's methods.
   *
   * @param method has the type of {@link #run}
   */
  static Kernel of(MethodHandle method) {
    return (body, tx, from, to) -> (long) method.invokeExact(body, tx, from, to);
  }

  /** Like {@link #of}, but two jumps shorter, and open to inlining. */
  static Kernel inlinable(MethodHandle method) {
    return ClassCopies.withData(ConstantKernel.class, method, Kernel.class, of(method));
  }
}
