package dev.hunch.internal.attempt;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;

/** Runs a range of iterations of a body with a {@code Tx}: the loop around the body. */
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
   * A kernel that the JIT compiles separately from its callers, because it does not inline through
   * a handle in a variable. Otherwise it would spend seconds inlining the body into the scheduler's
   * methods.
   *
   * @param method has the type of {@link #run}
   */
  static Kernel of(MethodHandle method) {
    return (body, tx, from, to) -> (long) method.invokeExact(body, tx, from, to);
  }
}
