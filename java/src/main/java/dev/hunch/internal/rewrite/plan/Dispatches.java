package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.buffer.chunk.ChunkBuffer;
import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.analyse.Step.Callee;
import dev.hunch.internal.rewrite.analyse.Step.Effect;
import dev.hunch.internal.rewrite.analyse.Trace;
import dev.hunch.internal.rewrite.read.ClassFiles;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.LambdaFactories;
import dev.hunch.internal.rewrite.read.Lambdas;
import dev.hunch.internal.rewrite.read.Lookups;
import dev.hunch.internal.rewrite.read.MethodCode;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Opcode;
import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.NewObjectInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.lang.reflect.AccessFlag;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Chooses which methods are copied, and which instructions are barriers. A method is <i>clean</i>
 * if it reaches no barrier and no buffered access. A clean method is called unchanged unless it
 * needs a poll or a guard. Any other method must be copied, or its call is a barrier.
 */
public abstract sealed class Dispatches permits ChunkDispatches, BlockDispatches {
  /** The traces that are copied, callers first. */
  final List<Trace> copied = new ArrayList<>();

  private final Set<Trace> unclean = new HashSet<>();
  private final Set<Trace> guarded = new HashSet<>();
  private final Map<Step, List<Case>> cases = new HashMap<>();

  /** Whether a step may run only in a copy, or else not at all. */
  abstract boolean mustChange(Step step);

  /** Whether a method that has this step is better copied, even if it is clean. */
  abstract boolean gainsByCopy(Step step);

  boolean gainsByCopy(Trace trace) {
    return false;
  }

  /** Whether a call stays one call, whatever code it reaches. */
  abstract boolean isUndivided(Step step);

  /** Whether a call must test its receiver's class, even if all its cases are clean. */
  boolean testsClass(Step step) {
    return false;
  }

  /** What makes a step a barrier in this kind of copy alone, as a verb and its object; or null. */
  abstract @Nullable String ownCauseAt(Step step);

  /** Called for each method that a copy calls unchanged. */
  void noteUnchanged(Trace code) {}

  /** Makes all the choices. A subclass calls it once, at the end of its constructor. */
  final void chooseAll(Step call, List<Trace> traces) throws Declined {
    for (boolean grew = true; grew; ) {
      grew = false;
      for (Trace trace : traces.reversed()) {
        grew |= !unclean.contains(trace) && isUnclean(trace) && unclean.add(trace);
        grew |= !guarded.contains(trace) && needsGuards(trace) && guarded.add(trace);
      }
    }
    choose(call);
    for (int next = 0; next < copied.size(); next++) {
      for (Step step : copied.get(next).steps()) {
        if (!step.callees.isEmpty() && barrierAt(step) == null && !isUndivided(step)) {
          choose(step);
        }
      }
    }
  }

  private boolean isUnclean(Trace trace) {
    for (Step step : trace.steps()) {
      if (step.barrier != null || mustChange(step) || reachesUnclean(step)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a call may reach code that is not clean. */
  public final boolean reachesUnclean(Step step) {
    for (Callee callee : step.callees) {
      if (callee.effect() == Effect.BARRIER || unclean.contains(callee.code())) {
        return true;
      }
    }
    return false;
  }

  /** Whether even a clean method should be copied. */
  private boolean needsGuards(Trace trace) {
    boolean needs = false;
    for (Step step : trace.steps()) {
      // A copy tells lambdas apart by their classes, which are not those of the original's.
      needs |= gainsByCopy(step) || makesLambda(Objects.requireNonNull(step.place));
      for (Callee callee : step.callees) {
        needs |= guarded.contains(callee.code());
      }
    }
    return (needs || gainsByCopy(trace)) && canBeCopied(trace.method);
  }

  static Set<Trace> withCallees(Trace code) {
    Set<Trace> all = new LinkedHashSet<>(List.of(code));
    for (Step step : code.steps()) {
      all.addAll(step.reachedTraces());
    }
    return all;
  }

  public static boolean makesLambda(Place place) {
    return place.instruction() instanceof InvokeDynamicInstruction dynamic
        && Lambdas.madeBy(dynamic, place.method().owner()) != null;
  }

  /**
   * Whether a method can be copied. A constructor cannot, since a static method can neither
   * initialise an object nor store a final field. The method's class must also be open to Hunch,
   * and able to link to the buffers.
   */
  static boolean canBeCopied(MethodCode method) {
    Class<?> owner = method.owner();
    Module hunch = ChunkBuffer.class.getModule();
    return !method.name().equals(ConstantDescs.INIT_NAME)
        && owner.getModule().isOpen(owner.getPackageName(), hunch)
        && owner.getModule().canRead(hunch)
        && ClassFiles.load(owner, ClassDesc.of(ChunkBuffer.class.getName())).orElse(null)
            == ChunkBuffer.class;
  }

  private void choose(Step step) throws Declined {
    Map<@Nullable Class<?>, List<Callee>> byClass = new LinkedHashMap<>();
    for (Callee callee : step.callees) {
      Class<?> type = classOf(callee.receiver());
      byClass.putIfAbsent(type, new ArrayList<>());
      Objects.requireNonNull(byClass.get(type)).add(callee);
    }
    List<Case> chosen = new ArrayList<>();
    boolean differs = testsClass(step);
    for (Map.Entry<@Nullable Class<?>, List<Callee>> entry : byClass.entrySet()) {
      Case next = caseOf(step, entry.getKey(), entry.getValue());
      chosen.add(next);
      differs |= next.copy() != null || next.barrier() != null;
      if (next.copy() != null && !copied.contains(next.copy())) {
        copied.add(next.copy());
      }
    }
    cases.put(step, differs ? chosen : List.of());
  }

  private static @Nullable Class<?> classOf(Step.@Nullable Receiver receiver) throws Declined {
    return receiver == null
        ? null
        : receiver.closure() != null
            ? LambdaFactories.classOf(receiver.closure())
            : receiver.type();
  }

  private Case caseOf(Step step, @Nullable Class<?> receiver, List<Callee> callees) {
    Set<Trace> codes = new LinkedHashSet<>();
    for (Callee callee : callees) {
      if (callee.barrier() != null) {
        return new Case(receiver, null, callee.barrier());
      }
      if (callee.code() != null) {
        codes.add(callee.code());
      }
    }
    for (Trace code : codes) {
      boolean isOutOfReach = isOutOfReach(step, code.method);
      boolean mustBeCopied = unclean.contains(code) || isOutOfReach;
      if (codes.size() == 1
          && canBeCopied(code.method)
          && (mustBeCopied || guarded.contains(code))) {
        return new Case(receiver, code, null);
      }
      if (mustBeCopied) {
        return new Case(receiver, null, step.where() + whyNotCopied(code.method, codes.size()));
      }
    }
    for (Trace code : codes) {
      noteUnchanged(code);
    }
    return new Case(receiver, null, null);
  }

  /**
   * Whether the caller's copy, a static method of another class, lacks the rights to make a call.
   */
  private static boolean isOutOfReach(Step step, MethodCode callee) {
    return step.place == null
        || isSuperCall(step.place.instruction())
        || (callee.has(AccessFlag.PROTECTED)
            && !callee
                .owner()
                .getPackageName()
                .equals(step.place.method().owner().getPackageName()));
  }

  private static boolean isSuperCall(CodeElement element) {
    return element instanceof InvokeInstruction call
        && call.opcode() == Opcode.INVOKESPECIAL
        && !call.name().equalsString(ConstantDescs.INIT_NAME);
  }

  private static String whyNotCopied(MethodCode callee, int candidates) {
    if (candidates > 1) {
      return " calls a lambda that cannot be distinguished from other lambdas in the same class;"
          + " make it Serializable";
    }
    return callee.name().equals(ConstantDescs.INIT_NAME)
        ? " calls a constructor of "
            + callee.owner().getSimpleName()
            + ", which has a barrier or uses memory that may change"
        : " calls "
            + callee.name()
            + ", which cannot be copied: "
            + Lookups.whyClosed(callee.owner());
  }

  /** The cases of a call that is not a barrier as a whole; empty if the original call is made. */
  public List<Case> casesOf(Step step) {
    return cases.getOrDefault(step, List.of());
  }

  /** Why a step is a barrier in the copy, so that the unchanged body must run; or null. */
  public @Nullable String barrierAt(Step step) {
    String cause = step.barrier != null || step.place == null ? null : causeAt(step, step.place);
    return cause != null ? step.where() + " " + cause : step.barrier;
  }

  private @Nullable String causeAt(Step step, Place place) {
    if (place.instruction() instanceof NewObjectInstruction made) {
      Class<?> type =
          ClassFiles.load(place.method().owner(), made.className().asSymbol()).orElseThrow();
      return Throwable.class.isAssignableFrom(type) ? "makes a new " + type.getSimpleName() : null;
    }
    String cause = ownCauseAt(step);
    return cause == null && isSuperCall(place.instruction()) && step.callees.isEmpty()
        ? "calls a JDK method through super"
        : cause;
  }
}
