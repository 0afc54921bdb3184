package dev.hunch.internal.tx;

/** A body's kernel for each {@link Mode}. */
public record Kernels(Kernel sequential, Kernel head, Kernel ahead) {
  public Kernels(Kernel forAll) {
    this(forAll, forAll, forAll);
  }

  public Kernel of(Mode mode) {
    return switch (mode) {
      case SEQUENTIAL -> sequential;
      case HEAD -> head;
      case WATCHED, AHEAD -> ahead;
    };
  }
}
