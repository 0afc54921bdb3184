package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.analyse.Step.Callee;
import dev.hunch.internal.rewrite.analyse.Step.Effect;
import dev.hunch.internal.rewrite.analyse.Trace;
import dev.hunch.internal.rewrite.flow.CallGraph;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.classfile.Instruction;
import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Dispatches} of an atomic block's copy, which has the methods that lead to an {@link
 * Accessor} or a barrier. All other code is called unchanged.
 *
 * <p>The copy may have read a mixed state. Code is <i>harmless</i> if it then still ends soon and
 * changes nothing that outlives the attempt. The copy validates its reads before any other code.
 *
 * <p>A block's guards are checked before it begins, and another thread may then publish an object
 * of a new class. So the copy tests the class of each {@link Replaceable} receiver itself.
 */
public final class BlockDispatches extends Dispatches implements Copies.Changes {
  /** The methods of Hunch's API that only return a field. */
  private static final Set<String> GETTERS = Set.of("length", "intLength", "memory");

  private static final Set<String> HARMLESS_CLASSES =
      Set.of("java/lang/Object", "java/lang/Record", "java/util/Objects");

  /**
   * Whether the block reads shared memory that is not Hunch memory. Another block may publish that,
   * so such a load must not move above the read of a cell.
   */
  public final boolean readsDirectly;

  private final boolean isTrusted;

  /** The methods that are not harmless when they are called unchanged. */
  private final Set<Trace> harmful = new HashSet<>();

  /**
   * @param isTrusted whether the block may store to shared memory directly, and so more than once
   */
  public BlockDispatches(Step call, boolean isTrusted) throws Declined {
    this.isTrusted = isTrusted;
    List<Trace> traces = call.reachedTraces();
    boolean reads = false;
    for (Trace trace : traces) {
      for (Step step : trace.steps()) {
        reads |= !step.reads.shared.isEmpty();
      }
    }
    this.readsDirectly = reads;
    for (boolean grew = true; grew; ) {
      grew = false;
      for (Trace trace : traces.reversed()) {
        grew |= !harmful.contains(trace) && isHarmful(trace) && harmful.add(trace);
      }
    }
    chooseAll(call, traces);
  }

  private boolean isHarmful(Trace trace) {
    boolean any = trace.recurses() || trace.method.hasLoop();
    for (Step step : trace.steps()) {
      any |= isHarmfulItself(step) || accessorAt(step) != null;
      for (Callee callee : step.callees) {
        any |= harmful.contains(callee.code());
      }
    }
    return any;
  }

  /** Whether a step is not harmless, apart from the user's code that it calls. */
  private static boolean isHarmfulItself(Step step) {
    Place place = Objects.requireNonNull(step.place);
    if (step.directStore != null || Allocations.isSized((Instruction) place.instruction())) {
      return true;
    }
    if (!(place.instruction() instanceof InvokeInstruction call)) {
      return place.instruction() instanceof InvokeDynamicInstruction && !makesLambda(place);
    }
    if (step.callsHunch) {
      return accessorAt(step) == null && !GETTERS.contains(call.name().stringValue());
    }
    boolean callsJdk = step.callees.isEmpty() && step.field == null;
    for (Callee callee : step.callees) {
      callsJdk |= callee.effect() == Effect.KNOWN;
    }
    return callsJdk
        && !CallGraph.isArithmetic(call)
        && !HARMLESS_CLASSES.contains(call.owner().asInternalName());
  }

  /** Null unless a step is a call of an accessor of one cell, with a {@code Tx}. */
  public static @Nullable Accessor accessorAt(Step step) {
    return step.callsHunch
            && step.place != null
            && step.place.instruction() instanceof InvokeInstruction call
        ? Accessor.of(call)
        : null;
  }

  /** Whether the copy must validate its reads before a step that is not a barrier. */
  public boolean validatesAt(Step step) {
    return isHarmfulItself(step) || !harmfulCallees(step).isEmpty();
  }

  /** Whether the copy validates at any step. */
  public boolean validates() {
    boolean any = false;
    for (Trace trace : copied) {
      for (Step step : trace.steps()) {
        any |= barrierAt(step) == null && validatesAt(step);
      }
    }
    return any;
  }

  /** The methods that a step calls unchanged, and that are not harmless. */
  private Set<Trace> harmfulCallees(Step step) {
    Set<Trace> found = new HashSet<>();
    for (Callee callee : step.callees) {
      if (harmful.contains(callee.code())) {
        found.add(callee.code());
      }
    }
    for (Case each : casesOf(step)) {
      found.remove(each.copy());
    }
    return found;
  }

  /** Whether the copy runs unchanged code that uses Hunch's API, and so needs a running attempt. */
  public boolean sharesTx() {
    boolean any = false;
    for (Trace trace : copied) {
      for (Step step : trace.steps()) {
        any |= barrierAt(step) == null && sharesTxAt(step);
      }
    }
    return any;
  }

  private boolean sharesTxAt(Step step) {
    boolean any = step.callsHunch && isHarmfulItself(step);
    for (Trace callee : harmfulCallees(step)) {
      for (Trace trace : withCallees(callee)) {
        for (Step inner : trace.steps()) {
          any |= inner.callsHunch;
        }
      }
    }
    return any;
  }

  @Override
  public void describe(Step step, List<@Nullable Object> code) {
    code.add(validatesAt(step));
    code.add(step.passesOwnTx);
  }

  @Override
  boolean mustChange(Step step) {
    return isUntrustedStore(step) || Replaceable.at(step) != null;
  }

  private boolean isUntrustedStore(Step step) {
    return step.directStore != null && !isTrusted;
  }

  @Override
  boolean testsClass(Step step) {
    return Replaceable.at(step) != null;
  }

  @Override
  boolean gainsByCopy(Step step) {
    return accessorAt(step) != null;
  }

  /** Hunch runs the body of an inner block or loop, and a supplier, by itself. */
  @Override
  boolean isUndivided(Step step) {
    return step.callsHunch;
  }

  @Override
  public @Nullable String barrierAt(Step step) {
    if (isUntrustedStore(step)) {
      return step.directStore;
    }
    Replaceable replaceable = Replaceable.at(step);
    return step.barrier == null
            && replaceable != null
            && (!replaceable.canBeTested() || step.callees.isEmpty())
        ? replaceable.description()
        : super.barrierAt(step);
  }

  @Override
  @Nullable String ownCauseAt(Step step) {
    return step.callsHunch && reachesUnclean(step) ? "runs a body that has a barrier" : null;
  }
}
