package dev.hunch.internal.attempt;

/**
 * Holds a body's kernel for each way of running it. Each is a copy with its own JIT profile, so it
 * is compiled with only the paths that this way takes.
 *
 * @param inPlace for a loop on one thread, and for a head that reads memory directly
 * @param ahead for attempts whose reads may go through views
 */
public record Kernels(Kernel inPlace, Kernel ahead) {
  public Kernels(Kernel forAll) {
    this(forAll, forAll);
  }

  public Kernels withInPlace(Kernel other) {
    return new Kernels(other, ahead);
  }

  Kernel of(Attempt tx) {
    return tx.mode == Mode.AHEAD || tx.mode == Mode.WATCHED ? ahead : inPlace;
  }
}
