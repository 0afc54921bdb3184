package dev.hunch.internal.buffer.simd;

import dev.hunch.internal.jit.Jit;
import dev.hunch.internal.jit.PerSegmentClass;
import dev.hunch.internal.settings.Choice;
import java.lang.foreign.MemorySegment;
import java.util.Optional;

/** Chooses between the vector and the scalar {@link PageOps} and {@link SignatureOps}. */
public final class Simd {
  private static final String MODULE = "jdk.incubator.vector";
  private static final int MIN_VECTOR_BITS = 256;

  private static final PerSegmentClass<PageOps> SCALAR =
      new PerSegmentClass<>(PageOps.class, new ScalarPageOps());

  private static final SignatureOps SCALAR_SIGNATURES = new ScalarSignatureOps();

  private static final Optional<String> MISSING_MODULE =
      module().isPresent()
          ? Optional.empty()
          : Optional.of("the JVM was started without --add-modules " + MODULE);

  private final Choice choice;

  public Simd(Choice choice) {
    this.choice = choice;
  }

  public static PageOps scalar(MemorySegment memory) {
    return SCALAR.get(memory.getClass());
  }

  /** The best operations for long stretches of {@code memory}. */
  public PageOps forPages(MemorySegment memory) {
    return whyScalar().isEmpty() ? Vectors.OPS.get(memory.getClass()) : scalar(memory);
  }

  public SignatureOps forSignatures() {
    return whyScalar().isEmpty() ? Vectors.SIGNATURES : SCALAR_SIGNATURES;
  }

  /** Why scalar code is used; empty if vectors are. */
  public Optional<String> whyScalar() {
    return switch (choice) {
      case ON -> MISSING_MODULE;
      case OFF -> Optional.of("hunch.simd is off");
      case AUTO -> Platform.OBSTACLE;
    };
  }

  private static Optional<Module> module() {
    return ModuleLayer.boot().findModule(MODULE);
  }

  /** Initialised on first use, since most loops never need it. */
  private static final class Platform {
    static final Optional<String> OBSTACLE = obstacle();

    private static Optional<String> obstacle() {
      if (MISSING_MODULE.isPresent()) {
        return MISSING_MODULE;
      }
      if (!Jit.HAS_C2) {
        return Optional.of("the C2 compiler is off, and vectors are slow without it");
      }
      return Vectors.BITS < MIN_VECTOR_BITS
          ? Optional.of("this processor's vectors have only " + Vectors.BITS + " bits")
          : Optional.empty();
    }
  }

  /** Initialised only when the module is there. */
  private static final class Vectors {
    static final PerSegmentClass<PageOps> OPS;
    static final SignatureOps SIGNATURES;
    static final int BITS;

    static {
      Simd.class.getModule().addReads(module().orElseThrow());
      try {
        Class<?> code = Class.forName(Simd.class.getPackageName() + ".VectorPageOps");
        BITS = (int) code.getDeclaredMethod("vectorBits").invoke(null);
        OPS =
            new PerSegmentClass<>(
                PageOps.class, (PageOps) code.getDeclaredConstructor().newInstance());
        SIGNATURES =
            Class.forName(Simd.class.getPackageName() + ".VectorSignatureOps")
                .asSubclass(SignatureOps.class)
                .getDeclaredConstructor()
                .newInstance();
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("Hunch's own classes do not match", e);
      }
    }
  }
}
