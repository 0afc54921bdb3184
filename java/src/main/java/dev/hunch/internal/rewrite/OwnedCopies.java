package dev.hunch.internal.rewrite;

import dev.hunch.internal.buffer.chunk.Copy;
import dev.hunch.internal.buffer.chunk.Ownable;
import dev.hunch.internal.rewrite.footprint.DistinctMemories;
import dev.hunch.internal.rewrite.plan.Assumptions;
import dev.hunch.internal.rewrite.plan.PlanCheck;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The copies of a plan with which each thread writes its own range of some memory in place.
 * Thread-safe.
 */
public final class OwnedCopies {
  public final List<Ownable> memories;

  /**
   * Runs the iterations that stay within their thread's ranges. Where a separate edge copy exists,
   * this one does not mark what it writes, since marking slows it by a sixth.
   */
  public final Copy inner;

  /**
   * Runs the iterations that may write outside those ranges, and replays logs. It is the same as
   * {@link #inner} for a block of {@code inOrder}, and where the loop also reads the owned memory:
   * such partitions must not meet at all.
   */
  public final Copy edge;

  private record Check(PlanCheck plan, DistinctMemories distinct) {}

  private final Assumptions assumptions;

  /** An idle check. Any thread takes it atomically, and returns it with a volatile store. */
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
   * Whether the copies can run these iterations: each owned cell must be reachable by only one
   * index, and none may lie in a file. No code of the loop may run during the check.
   */
  public boolean fit(Object body, @Nullable Object items, long from, int count) {
    Check check = spare.getAndSet(null);
    try {
      check = check != null ? check : new Check(new PlanCheck(assumptions), new DistinctMemories());
      PlanCheck.Verdict verdict = check.plan().of(body, items, from, count);
      boolean fits =
          verdict != null
              && verdict.obstacle() == null
              && check.distinct().areDistinct(memories, verdict.fixed());
      spare.set(check);
      return fits;
    } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
      return false;
    }
  }
}
