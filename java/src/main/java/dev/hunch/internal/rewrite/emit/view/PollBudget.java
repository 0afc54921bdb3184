package dev.hunch.internal.rewrite.emit.view;

import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;
import static java.lang.constant.ConstantDescs.MTD_void;

import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.rewrite.emit.Types;
import dev.hunch.internal.rewrite.flow.CallGraph;
import dev.hunch.internal.rewrite.flow.CountedLoop;
import dev.hunch.internal.rewrite.plan.Accessor;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.instruction.IncrementInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.constant.MethodTypeDesc;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntConsumer;

/**
 * Writes the polls of a method that runs ahead, where stale data could make a loop endless.
 *
 * <p>Loops subtract their trips from a budget, and poll when it runs out. The budget is a local,
 * which keeps memory fences out of the loop. In ordinary code it never runs out, so the JIT drops
 * the poll. A cheap counted loop subtracts all its trips on entry, which leaves the JIT free to
 * unroll it. A loop with accessors does not count as cheap: when buffered it may be many times
 * slower than in place, so it must be possible to stop it midway.
 */
final class PollBudget {
  private static final int FULL = 1 << 20;

  /** The cost of a trip that calls code which may take long. */
  private static final int COSTLY_TRIP = 1 << 10;

  private static final MethodTypeDesc CLAMP = MethodTypeDesc.of(CD_int, CD_long, CD_int, CD_int);

  /** The cost of a trip with an accessor, or with no counter: stale links may form a cycle. */
  private static final int WALKING_TRIP = 1 << 7;

  private final CodeBuilder code;
  private final MethodCode method;
  private final CallGraph graph;

  private final int slot;

  /** The cheap counted loops, by the positions of both their start and their end. */
  private final Map<Integer, CountedLoop> prepaid = new HashMap<>();

  PollBudget(CodeBuilder code, MethodCode method, CallGraph graph, int slot) {
    this.code = code;
    this.method = method;
    this.graph = graph;

    this.slot = slot;
    for (int end = 0; end < method.elements().size(); end++) {
      CountedLoop.endingAt(method, end)
          .filter(loop -> loop.isPlain(method))
          .filter(loop -> !isCostly(loop.start(), loop.end()))
          .filter(loop -> !hasAccessor(loop.start(), loop.end()))
          .ifPresent(
              loop -> {
                prepaid.put(loop.start(), loop);
                prepaid.put(loop.end(), loop);
              });
    }
  }

  void emitEntry() {
    if (graph.isRecursive(method)) {
      poll();
    }
    if (method.hasLoop()) {
      refill();
    }
  }

  /** Writes what must precede the element at a position; {@code copier} copies an instruction. */
  void emitBefore(int position, IntConsumer copier) {
    CountedLoop loop = prepaid.get(position);
    int start = method.loopStart(position);
    if (loop == null && start < position) {
      code.iinc(slot, -costOfTrip(start, position));
      pollIfEmpty();
    } else if (loop != null && position == loop.start()) {
      prepay(loop, copier);
    }
  }

  private void prepay(CountedLoop loop, IntConsumer copier) {
    loop.pushTrips(code, method, copier);
    code.iconst_0().loadConstant(FULL + 1).invokestatic(Types.of(Math.class), "clamp", CLAMP);
    code.ineg().iload(slot).iadd().istore(slot);
    pollIfEmpty();
  }

  private void pollIfEmpty() {
    Label enough = code.newLabel();
    code.iload(slot).ifge(enough);
    poll();
    refill();
    code.labelBinding(enough);
  }

  private int costOfTrip(int start, int end) {
    if (isCostly(start, end)) {
      return COSTLY_TRIP;
    }
    boolean counts = method.elements().get(end - 1) instanceof IncrementInstruction;
    return counts && !hasAccessor(start, end) ? 1 : WALKING_TRIP;
  }

  private boolean isCostly(int start, int end) {
    return method.elements().subList(start, end).stream()
        .anyMatch(element -> element instanceof InvokeInstruction call && mayTakeLong(call));
  }

  private boolean hasAccessor(int start, int end) {
    return method.elements().subList(start, end).stream()
        .anyMatch(
            element -> element instanceof InvokeInstruction call && Accessor.of(call) != null);
  }

  private boolean mayTakeLong(InvokeInstruction invoke) {
    return !CallGraph.isArithmetic(invoke)
        && Accessor.of(invoke) == null
        && graph.call(invoke, method).map(call -> graph.maySpin(call.target())).orElse(true);
  }

  private void refill() {
    code.loadConstant(FULL).istore(slot);
  }

  private void poll() {
    code.invokestatic(Types.of(CurrentAttempt.class), "poll", MTD_void);
  }
}
