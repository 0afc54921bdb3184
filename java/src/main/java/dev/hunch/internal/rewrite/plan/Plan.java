package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.buffer.chunk.AccessSite;
import dev.hunch.internal.buffer.chunk.Ownable;
import dev.hunch.internal.buffer.chunk.Storage;
import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.analyse.Step.Touch;
import dev.hunch.internal.rewrite.analyse.Trace;
import dev.hunch.internal.rewrite.footprint.Footprint;
import dev.hunch.internal.rewrite.read.Declined;
import java.lang.classfile.instruction.InvokeInstruction;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Describes how to rewrite a body, for objects that alias in the same way as those of one round.
 */
public final class Plan implements Copies.Changes {
  /** The call of the body. */
  public final Step call;

  public final Groups groups;
  public final ChunkDispatches dispatches;
  public final Copies copies;

  /** The arrays and segments of which threads could own ranges. */
  public final List<Ownable> ownables;

  final Footprint footprint;

  // Both are keyed by the step of the store.
  private final Map<Step, Sweep> sweeps = new HashMap<>();
  private final Map<Step, ElementOrigin> origins = new HashMap<>();

  Plan(Step call, List<Trace> traces, Groups groups, Footprint footprint) throws Declined {
    this.footprint = footprint;
    this.call = call;
    this.groups = groups;
    this.dispatches = new ChunkDispatches(call, traces, groups);
    for (Trace trace : dispatches.copied) {
      findSweepsAndOrigins(trace);
    }
    this.copies = new Copies(dispatches, this);
    this.ownables = VariantFinder.ownables(this);
  }

  public Ownable ownableAt(int fixed) {
    for (Ownable ownable : ownables) {
      if (ownable.fixed() == fixed) {
        return ownable;
      }
    }
    throw new NoSuchElementException();
  }

  private void findSweepsAndOrigins(Trace trace) {
    for (Step step : trace.steps()) {
      Group group = groups.of(step.writes);
      CellAccess store = group.storage == Storage.LOGGED ? groups.cellAt(step) : null;
      if (store == null || dispatches.barrierAt(step) != null) {
        continue;
      }
      Sweep sweep = SweepFinder.of(store, trace, groups, dispatches);
      ElementOrigin origin =
          group.fixed == AccessSite.VARIES ? ElementOrigin.of(store, trace, groups) : null;
      if (sweep != null) {
        sweeps.put(step, sweep);
      }
      if (origin != null) {
        origins.put(step, origin);
      }
    }
  }

  public @Nullable Sweep sweepAt(Step store) {
    return sweeps.get(store);
  }

  public @Nullable ElementOrigin originAt(Step store) {
    return origins.get(store);
  }

  /** The number of the fixed object through which a touch reaches its cells, or else VARIES. */
  public int objectOf(Touch touch) {
    ElementOrigin origin = touch.writes ? originAt(touch.step) : null;
    return origin != null ? origin.array() : groups.of(touch).fixed;
  }

  /**
   * Whether a step only asks a shared collection for its size, which no copy changes. A loop that
   * is bounded by that is a counted one.
   */
  public boolean isSizeOfShared(Step step) {
    return step.place != null
        && step.place.instruction() instanceof InvokeInstruction call
        && call.name().equalsString("size")
        && step.reads.own.isEmpty()
        && !step.reads.shared.isEmpty()
        && step.reachedTraces().isEmpty()
        && dispatches.casesOf(step).isEmpty()
        && dispatches.barrierAt(step) == null;
  }

  @Override
  public void describe(Step step, List<@Nullable Object> code) {
    code.add(groups.of(step.reads));
    code.add(groups.of(step.writes));
    code.add(groups.reductionAt(step) != null);
    code.add(dispatches.passesSize(step));
    code.add(isSizeOfShared(step));
    Sweep sweep = sweepAt(step);
    code.add(sweep == null ? null : sweep.stride());
    ElementOrigin origin = originAt(step);
    code.add(origin == null ? null : origin.array());
    code.add(step.handle == null ? null : step.handle.handle());
  }
}
