package dev.hunch.internal.tx;

/** The driver loop around a body. */
@FunctionalInterface
public interface Kernel {
  /**
   * Runs iterations from {@code from}, which is below {@code to}, until {@code to} or until one
   * leaves {@link Attempt#attention} set.
   *
   * @return the first iteration not run
   */
  long run(Object body, Attempt tx, long from, long to) throws Throwable;
}
