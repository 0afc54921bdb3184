package dev.hunch.internal.rewrite;

import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.buffer.chunk.Copy;
import dev.hunch.internal.buffer.chunk.Storage;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.rewrite.emit.ChunkRewriter;
import dev.hunch.internal.rewrite.plan.Assumptions;
import dev.hunch.internal.rewrite.plan.Plan;
import dev.hunch.internal.rewrite.plan.PlanCheck;
import dev.hunch.internal.rewrite.plan.Planner;
import dev.hunch.internal.rewrite.plan.Variant;
import dev.hunch.internal.rewrite.plan.WriteFront;
import dev.hunch.internal.rewrite.read.ClassFileCheck;
import dev.hunch.internal.rewrite.read.ClassFiles;
import dev.hunch.internal.rewrite.read.Declined;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Plans and keeps the copies of one class of body. There is one copy for each combination of
 * receiver classes and each pattern of aliasing that the body has been seen with. Thread-safe.
 */
public final class Rewrites {
  /** After this many copies, a round that fits none of them runs sequentially. */
  private static final int MAX_REWRITES = 24;

  /** How often failed planning is retried: the running loop may be changing the objects. */
  private static final int RETRIES = 3;

  /**
   * The copy to use for one round, or the reason why the round cannot run ahead.
   *
   * @param fixed the objects that the copy assumes to be the same in every iteration
   * @param allowsOriginal whether the caller may run the unchanged body while workers run the copy
   * @param awaitsClass whether more could run ahead once some class is initialised
   */
  @SuppressWarnings("ArrayRecordComponent") // The copy indexes it.
  public record Fit(
      @Nullable Copy copy,
      @Nullable Variants variants,
      @Nullable String obstacle,
      @Nullable Object[] fixed,
      List<WriteFront> fronts,
      boolean allowsOriginal,
      boolean awaitsClass) {}

  /**
   * A copy and its assumptions. The copy is null if the body cannot run ahead.
   *
   * @param spare an idle check. Any thread takes it atomically, and returns it with a volatile
   *     store.
   */
  private record Entry(
      Assumptions assumptions,
      @Nullable Copy copy,
      @Nullable Variants variants,
      AtomicReference<@Nullable PlanCheck> spare) {}

  private final BodyKind kind;
  private final boolean trustsClassFiles;
  private final @Nullable Storage forced;

  /** Any thread that has rewritten the body appends to it. Entries are never removed. */
  private final List<Entry> entries = new CopyOnWriteArrayList<>();

  private final AtomicInteger failures = new AtomicInteger();

  /** Why no more copies are made; null until then. Written by any thread; volatile. */
  private volatile @Nullable String refusal;

  Rewrites(BodyKind kind, boolean trustsClassFiles, @Nullable Storage forced) {
    this.forced = forced;
    this.kind = kind;
    this.trustsClassFiles = trustsClassFiles;
  }

  /**
   * Finds the newest copy whose assumptions hold for a round. Returns null if the body has not yet
   * been rewritten for such objects. No code of the loop may run during the check.
   */
  public @Nullable Fit find(Object body, @Nullable Object items, long from, int count) {
    for (int i = entries.size() - 1; i >= 0; i--) {
      Entry entry = entries.get(i);
      Assumptions assumed = entry.assumptions();
      PlanCheck spare = entry.spare().getAndSet(null);
      PlanCheck check = spare != null ? spare : new PlanCheck(assumed);
      PlanCheck.Verdict verdict;
      try {
        verdict = check.of(body, items, from, count);
      } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
        return refusing(Limits.UNCHECKED);
      }
      entry.spare().set(check);
      if (verdict != null) {
        return new Fit(
            verdict.obstacle() == null ? entry.copy() : null,
            entry.variants(),
            verdict.obstacle(),
            verdict.fixed(),
            verdict.fronts(),
            assumed.allowsOriginal(),
            !assumed.footprint().awaited.isEmpty());
      }
    }
    String why = refusal;
    return why == null ? null : refusing(why);
  }

  private static Fit refusing(String why) {
    return new Fit(null, null, why, new Object[0], List.of(), false, false);
  }

  /**
   * Rewrites the body for its current objects. It holds no lock, because it loads classes; at worst
   * two threads do the same work. It never throws.
   */
  public void add(Object body, @Nullable Object items, long from, int count) {
    try {
      entries.add(rewrite(body, items, from, count));
      if (entries.size() >= MAX_REWRITES) {
        refusal =
            "the body keeps reaching objects of new classes, or objects that overlap in new ways";
      }
      // Running the check here loads its classes, so that the loop's caller need not wait.
      var _ = find(body, items, from, count);
    } catch (Declined declined) {
      refusal = "the body cannot be analysed, as " + declined.getMessage();
    } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
      if (failures.incrementAndGet() > RETRIES) {
        refusal = "its analysis failed: " + failure;
      }
    }
  }

  private Entry rewrite(Object body, @Nullable Object items, long from, int count) throws Declined {
    ClassFiles files = new ClassFiles();
    Planner.Outcome outcome = Planner.plan(body, items, from, count, kind, files, forced);
    Assumptions assumptions = outcome.assumptions();
    Plan plan = outcome.plan();
    Copy copy = null;
    Variants variants = null;
    if (plan != null) {
      if (!trustsClassFiles) {
        ClassFileCheck.require(files);
      }
      try {
        copy = ChunkRewriter.rewrite(plan, kind, Variant.PLANNED);
        variants = new Variants(plan, kind);
      } catch (Declined declined) {
        assumptions = assumptions.refused("the body cannot be copied, as " + declined.getMessage());
      }
    }
    return new Entry(assumptions, copy, variants, new AtomicReference<>());
  }
}
