package dev.hunch.internal.attempt;

import dev.hunch.internal.jit.ClassCopies;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Supplies the kernels that call unchanged bodies with a {@code Tx}. Thread-safe. */
public final class Drivers {
  private Drivers() {}

  /**
   * Kernels for this class of body alone, so that the JIT can inline the body. All instances of
   * Hunch share them.
   */
  public static Kernels ownOf(Class<?> bodyClass, BodyKind kind) {
    @Nullable Kernels[] byKind = Own.KERNELS.get(bodyClass);
    Kernels own = byKind[kind.index()];
    if (own == null) {
      // Written by any thread, plainly: Kernels has only final fields, and a duplicate is harmless.
      own = new Kernels(ClassCopies.instantiate(Kernel.class, new OrdinaryKernel(kind), kind));
      byKind[kind.index()] = own;
    }
    return own;
  }

  /** Kernels for a body that is not a loop, or that runs too seldom to need its own. */
  public static Kernels shared(BodyKind kind) {
    return Shared.KERNELS.get(kind.index());
  }

  private static final class Own extends ClassValue<@Nullable Kernels[]> {
    static final Own KERNELS = new Own();

    @Override
    protected @Nullable Kernels[] computeValue(Class<?> bodyClass) {
      return new Kernels[BodyKind.values().length];
    }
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
