package dev.hunch.internal.rewrite;

import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.buffer.chunk.Copy;
import dev.hunch.internal.buffer.chunk.Ownable;
import dev.hunch.internal.rewrite.emit.ChunkRewriter;
import dev.hunch.internal.rewrite.plan.Assumptions;
import dev.hunch.internal.rewrite.plan.Plan;
import dev.hunch.internal.rewrite.plan.Variant;
import dev.hunch.internal.rewrite.plan.VariantFinder;
import dev.hunch.internal.rewrite.read.Declined;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Makes and keeps the {@linkplain Variant variants} of one plan's copy. Each is made when a loop is
 * first seen to need it. Thread-safe.
 */
public final class Variants {
  private static final int MAX_VARIANTS = 8;

  public final List<Ownable> ownables;

  /**
   * Whether the body writes nothing but {@link #ownables} that are arrays or segments of numbers.
   */
  public final boolean writesOnlyOwnables;

  /** The groups that a read-only variant may cover. It never changes. */
  public final BitSet mayBeReadOnly;

  private final Plan plan;
  private final BodyKind kind;

  // Keyed by Variant.covered; empty if the variant could not be made. Only the thread that holds
  // isMaking writes them; any thread reads.
  private final Map<BitSet, Optional<Copy>> writeOnly = new ConcurrentHashMap<>(2);
  private final Map<BitSet, Optional<Copy>> readOnly = new ConcurrentHashMap<>(2);
  private final Map<BitSet, Optional<OwnedCopies>> owned = new ConcurrentHashMap<>(2);

  /**
   * Set by compare-and-set while a thread makes a variant, which gives that thread sole use of the
   * plan. No thread waits for it, because making a variant loads classes.
   */
  private final AtomicBoolean isMaking = new AtomicBoolean();

  Variants(Plan plan, BodyKind kind) {
    this.plan = plan;
    this.kind = kind;
    this.ownables = plan.ownables;
    this.writesOnlyOwnables = VariantFinder.writesOnlyOwnables(plan);
    this.mayBeReadOnly = VariantFinder.mayBeReadOnly(plan);
  }

  public @Nullable Copy readOnly(BitSet groups) {
    return readOnly.getOrDefault(groups, Optional.empty()).orElse(null);
  }

  public @Nullable Copy writeOnly() {
    return writeOnly.getOrDefault(Variant.WRITE_ONLY.covered(), Optional.empty()).orElse(null);
  }

  public @Nullable OwnedCopies owned(BitSet fixed) {
    return owned.getOrDefault(fixed, Optional.empty()).orElse(null);
  }

  /** Whether a variant has not been tried yet, and the limit on variants allows another. */
  public boolean lacks(Variant variant) {
    return !(variant.kind() == Variant.Kind.OWNED ? owned : unownedCopiesFor(variant))
            .containsKey(variant.covered())
        && readOnly.size() + owned.size() < MAX_VARIANTS;
  }

  private Map<BitSet, Optional<Copy>> unownedCopiesFor(Variant variant) {
    return variant.kind() == Variant.Kind.READ_ONLY ? readOnly : writeOnly;
  }

  /**
   * Makes a read-only, write-only or owned variant, and returns whether it did. It never throws.
   */
  public boolean make(Variant variant) {
    if (!lacks(variant) || !isMaking.compareAndSet(false, true)) {
      return false;
    }
    boolean isOwned = variant.kind() == Variant.Kind.OWNED;
    try {
      if (isOwned) {
        owned.put(variant.covered(), Optional.of(makeOwned(variant)));
      } else {
        unownedCopiesFor(variant)
            .put(variant.covered(), Optional.of(ChunkRewriter.rewrite(plan, kind, variant)));
      }
      return true;
    } catch (Declined | RuntimeException | LinkageError | VirtualMachineError failure) {
      // The planned copy stays in use.
      if (isOwned) {
        owned.put(variant.covered(), Optional.empty());
      } else {
        unownedCopiesFor(variant).put(variant.covered(), Optional.empty());
      }
      return false;
    } finally {
      isMaking.set(false);
    }
  }

  private OwnedCopies makeOwned(Variant variant) throws Declined {
    List<Ownable> covered = new ArrayList<>();
    boolean isRead = false;
    for (Ownable ownable : ownables) {
      if (variant.owns(ownable.fixed())) {
        covered.add(ownable);
        isRead |= ownable.isRead();
      }
    }
    boolean hasEdges = !isRead && kind.isLoop();
    Copy marking =
        ChunkRewriter.rewrite(
            plan,
            kind,
            new Variant(hasEdges ? Variant.Kind.EDGE : Variant.Kind.MARKED, variant.covered()));
    Copy inner = hasEdges ? ChunkRewriter.rewrite(plan, kind, variant) : marking;
    return new OwnedCopies(List.copyOf(covered), inner, marking, Assumptions.of(plan, variant));
  }
}
