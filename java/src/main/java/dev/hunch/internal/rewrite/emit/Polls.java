package dev.hunch.internal.rewrite.emit;

import static java.lang.constant.ConstantDescs.CD_long;

import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.analyse.Trace;
import dev.hunch.internal.rewrite.flow.CountedLoop;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Label;
import java.lang.classfile.instruction.ConstantInstruction;
import java.lang.classfile.instruction.IncrementInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.StoreInstruction;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;

/**
 * Writes the polls of a copy, whose loops stale data could make endless.
 *
 * <p>Loops subtract their trips from the buffer's budget, and poll when it runs out. In ordinary
 * code it never does, so the JIT drops the poll. A counted loop subtracts all its trips on entry,
 * which leaves the JIT free to unroll it. Any other innermost loop counts in a local and updates
 * the budget in batches, which avoids a store in each trip.
 */
final class Polls {
  /** The cost of a trip that calls code which may take long without using the budget. */
  private static final long COSTLY_TRIP = 16;

  private static final int FEW_TRIPS = 64;

  private static final int BATCH = 256;

  private final CodeBuilder code;
  private final Trace trace;
  private final MethodCode method;
  private final Class<?> bufferClass;
  private final int buffer;

  /** The local that counts down to the end of the current batch. */
  private final int credit;

  /** The counted loops, by the positions of both their start and their end. */
  private final Map<Integer, CountedLoop> prepaid = new HashMap<>();

  /**
   * @param bufferClass has a public {@code budget} and {@code poll()}
   * @param getters the positions of the calls that a loop's bound may be the result of
   */
  Polls(
      CodeBuilder code, Trace trace, Class<?> bufferClass, int buffer, int credit, BitSet getters) {
    this.code = code;
    this.trace = trace;
    this.method = trace.method;
    this.credit = credit;
    this.bufferClass = bufferClass;
    this.buffer = buffer;
    for (int end = 0; end < method.elements().size(); end++) {
      CountedLoop loop = CountedLoop.endingAt(method, end, getters).orElse(null);
      if (loop != null) {
        prepaid.put(loop.start(), loop);
        prepaid.put(loop.end(), loop);
      }
    }
  }

  void emitEntry() {
    if (trace.recurses()) {
      spend(code.lconst_1());
    }
    if (method.hasLoop()) {
      code.loadConstant(BATCH).istore(credit);
    }
  }

  /** Writes what must precede the element at a position; {@code copier} copies an instruction. */
  void emitBefore(int position, IntConsumer copier) {
    CountedLoop loop = prepaid.get(position);
    int start = method.loopStart(position);
    if (loop == null && start < position && isInnermost(start, position)) {
      Label enough = code.newLabel();
      code.iinc(credit, (int) -costOfTrip(start, position)).iload(credit).ifge(enough);
      spend(code.loadConstant(BATCH).istore(credit).loadConstant((long) BATCH));
      code.labelBinding(enough);
    } else if (loop == null && start < position) {
      spend(code.loadConstant(costOfTrip(start, position)));
    } else if (loop != null && position == loop.start() && !isBrief(loop)) {
      loop.pushTrips(code, method, copier);
      spend(code.loadConstant(costOfTrip(loop.start(), loop.end())).lmul());
    }
  }

  /** Whether a trip runs no other loop, so that the trips of unfinished batches cannot multiply. */
  private boolean isInnermost(int start, int end) {
    boolean innermost = true;
    for (int at = start; at < end; at++) {
      innermost &= method.loopStart(at) == at || method.loopStart(at) == start;
      Step step = trace.stepAt(at);
      for (Trace callee : step == null ? List.<Trace>of() : step.reachedTraces()) {
        innermost &= !callee.method.hasLoop();
      }
    }
    return innermost;
  }

  /** Whether a loop counts from one small constant to another, and so need not use the budget. */
  private boolean isBrief(CountedLoop loop) {
    List<CodeElement> all = method.elements();
    return loop.isPlain(method)
        && loop.start() >= 2
        && all.get(loop.start() - 1) instanceof StoreInstruction first
        && first.slot() == ((IncrementInstruction) all.get(loop.end() - 1)).slot()
        && isSmall(all.get(loop.start() - 2))
        && isSmall(all.get(loop.test() - 1))
        && costOfTrip(loop.start(), loop.end()) < COSTLY_TRIP;
  }

  private static boolean isSmall(CodeElement element) {
    return element instanceof ConstantInstruction constant
        && constant.constantValue() instanceof Integer value
        && value >= 0
        && value <= FEW_TRIPS;
  }

  private long costOfTrip(int start, int end) {
    for (int position = start; position < end; position++) {
      if (method.elements().get(position) instanceof InvokeInstruction call
          && !call.owner().name().equalsString("java/lang/Math")
          && !(call.owner().asSymbol().equals(Types.SEGMENT)
              && (call.name().stringValue().startsWith("get")
                  || call.name().stringValue().startsWith("set")))) {
        return COSTLY_TRIP;
      }
    }
    return 1;
  }

  /** Subtracts the amount on the stack from the budget, and polls if the budget has run out. */
  private void spend(CodeBuilder code) {
    Label enough = code.newLabel();
    code.lneg().aload(buffer).getfield(Types.of(bufferClass), "budget", CD_long).ladd();
    code.dup2().aload(buffer).dup_x2().pop().putfield(Types.of(bufferClass), "budget", CD_long);
    code.lconst_0().lcmp().ifge(enough);
    Types.call(code.aload(buffer), bufferClass, "poll");
    code.labelBinding(enough);
  }
}
