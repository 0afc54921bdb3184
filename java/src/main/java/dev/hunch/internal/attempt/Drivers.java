package dev.hunch.internal.attempt;

import dev.hunch.internal.memory.ClassCopies;
import java.util.ArrayList;
import java.util.List;

/** Hands out the loops that call unchanged bodies with a {@code Tx}. Thread-safe. */
public final class Drivers {
  private Drivers() {}

  /** Kernels that no other body shares. */
  public static Kernels newOrdinary(BodyKind kind) {
    return new Kernels(ClassCopies.instantiate(Kernel.class, new OrdinaryKernel(kind), kind));
  }

  /** Kernels for a body that is not a loop, or that runs too seldom to need its own. */
  public static Kernels shared(BodyKind kind) {
    return Shared.KERNELS.get(kind.index());
  }

  private static final class Shared {
    static final List<Kernels> KERNELS = new ArrayList<>();

    static {
      for (BodyKind kind : BodyKind.values()) {
        KERNELS.add(new Kernels(new OrdinaryKernel(kind)));
      }
    }
  }
}
