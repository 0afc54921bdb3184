package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.analyse.Step.Callee;
import dev.hunch.internal.rewrite.analyse.Step.Effect;
import dev.hunch.internal.rewrite.analyse.Trace;
import dev.hunch.internal.rewrite.footprint.Footprint;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.Instruction;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Dispatches} of a loop's copy. Its buffered accesses must change, and stale data must
 * not make it run or allocate without bound.
 */
public final class ChunkDispatches extends Dispatches {
  /**
   * The loops of the methods that are called unchanged. They do not poll, so must be shown to end.
   */
  final Set<Footprint.Loop> unpolled = new LinkedHashSet<>();

  /** The unpolled loops that stale data may reach, in methods with nested loops. */
  final Set<Footprint.Loop> nested = new LinkedHashSet<>();

  private final Groups groups;
  private final boolean mayBeStale;

  ChunkDispatches(Step call, List<Trace> traces, Groups groups) throws Declined {
    this.groups = groups;
    this.mayBeStale = groups.mayBeStale();
    chooseAll(call, traces);
  }

  @Override
  boolean mustChange(Step step) {
    return groups.buffers(step);
  }

  /** It may allocate without bound, or it calls an accessor, whose model is faster. */
  @Override
  boolean gainsByCopy(Step step) {
    Instruction instruction = (Instruction) Objects.requireNonNull(step.place).instruction();
    return Allocations.isSized(instruction) || passesSize(step) || step.isInModel;
  }

  /** It may run without bound, or catch a stack overflow. */
  @Override
  boolean gainsByCopy(Trace trace) {
    return trace.recurses()
        || trace.method.hasLoop()
        || !trace.method.code().exceptionHandlers().isEmpty();
  }

  @Override
  boolean isUndivided(Step step) {
    return appends(step);
  }

  @Override
  @Nullable String ownCauseAt(Step step) {
    if (appends(step)) {
      Object list = step.writes.shared.getFirst().target();
      for (Callee callee : step.callees) {
        if (callee.effect() != Effect.APPEND) {
          return "adds to "
              + list
              + (callee.effect() == Effect.KNOWN
                  ? ", which may be one that the loop has made; make them all before the loop"
                  : ", which may also be of a class whose additions cannot be buffered");
        }
      }
      return groups.of(step.writes).isTracked()
          ? "adds to " + list + ", which the loop reads"
          : null;
    }
    if (groups.buffers(step) && groups.cellAt(step) == null && BulkAccess.of(step) == null) {
      return "passes memory that the loop writes to a JDK method";
    }
    return null;
  }

  @Override
  void noteUnchanged(Trace code) {
    for (Trace reached : withCallees(code)) {
      unpolled.addAll(reached.loops());
      if (mayBeStale && nestsLoops(reached)) {
        for (Trace inner : withCallees(reached)) {
          nested.addAll(inner.loops());
        }
      }
    }
  }

  /** Whether a call may hand a stale size to code that has no guards, such as a constructor. */
  public boolean passesSize(Step step) {
    boolean allocates = false;
    for (Callee callee : step.callees) {
      Trace code = callee.code();
      if (mayBeStale && code != null && !canBeCopied(code.method)) {
        for (Trace trace : withCallees(code)) {
          for (Step inner : trace.steps()) {
            allocates |= Allocations.varies(inner);
          }
        }
      }
    }
    return allocates;
  }

  /** Whether one of a method's loops contains another, directly or through a call. */
  private static boolean nestsLoops(Trace trace) {
    MethodCode method = trace.method;
    boolean any = false;
    for (int end = 0; end < method.elements().size(); end++) {
      int start = method.loopStart(end);
      for (int at = start; at < end; at++) {
        any |= start < method.loopStart(at) && method.loopStart(at) < at;
        Step step = trace.stepAt(at);
        for (Trace callee : step == null ? List.<Trace>of() : step.reachedTraces()) {
          any |= callee.method.hasLoop();
        }
      }
    }
    return any;
  }

  /** Whether a step adds to a shared list or builder. */
  private static boolean appends(Step step) {
    for (Callee callee : step.callees) {
      if (callee.effect() == Effect.APPEND) {
        return true;
      }
    }
    return false;
  }
}
