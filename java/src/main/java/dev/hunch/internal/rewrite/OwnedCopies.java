package dev.hunch.internal.rewrite;

import dev.hunch.internal.buffer.chunk.Copy;
import dev.hunch.internal.buffer.chunk.Ownable;
import dev.hunch.internal.rewrite.footprint.DistinctMemories;
import dev.hunch.internal.rewrite.plan.Assumptions;
import dev.hunch.internal.rewrite.plan.PlanCheck;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The copies of a plan that write some memory in place. Thread-safe. */
public final class OwnedCopies {
  public final List<Ownable> memories;

  /** For iterations that keep to their thread's ranges. */
  public final Copy inner;

  /**
   * For the others, and for replaying any log. It is {@link #inner} where there can be no edges.
   */
  public final Copy edge;

  private record Check(PlanCheck plan, DistinctMemories distinct) {}

  private final Assumptions assumptions;

  /** One that no thread is using. Taken and given back atomically. */
  private final AtomicReference<@Nullable Check> spare = new AtomicReference<>();

  OwnedCopies(List<Ownable> memories, Copy inner, Copy edge, Assumptions assumptions) {
    this.memories = memories;
    this.inner = inner;
    this.edge = edge;
    this.assumptions = assumptions;
  }

  /** Whether {@link #inner} marks what it writes, as {@link #edge} always does. */
  @SuppressWarnings("ReferenceEquality") // A copy is known by identity.
  public boolean alwaysMarks() {
    return inner == edge;
  }

  /**
   * Whether some iterations reach each owned cell only by its own index, and none is in a file. No
   * code of the loop may run.
   */
  public boolean fit(Object body, @Nullable Object items, long from, int count) {
    Check check = spare.getAndSet(null);
    try {
      check = check != null ? check : new Check(new PlanCheck(assumptions), new DistinctMemories());
      PlanCheck.Verdict verdict = check.plan().of(body, items, from, count);
      boolean fits =
          verdict != null
              && verdict.obstacle() == null
              && check.distinct().hold(memories, verdict.fixed());
      spare.set(check);
      return fits;
    } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
      return false;
    }
  }
}
