package dev.hunch.internal.attempt;

/**
 * A body's kernel for each way of running. Each is a copy with a profile of its own, so the JIT
 * compiles into it only the paths that this way takes.
 *
 * @param inPlace for a loop on one thread, and for a head that writes as plainly
 * @param ahead for other attempts that read memory as it is
 * @param buffered for attempts whose reads go through views
 */
public record Kernels(Kernel inPlace, Kernel ahead, Kernel buffered) {
  public Kernels(Kernel forAll) {
    this(forAll, forAll, forAll);
  }

  Kernel of(Attempt tx) {
    return switch (tx.mode) {
      case SEQUENTIAL, HEAD -> inPlace;
      case WATCHED, AHEAD -> tx.buffersReads() ? buffered : ahead;
    };
  }
}
