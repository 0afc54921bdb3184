package dev.hunch.internal.rewrite.emit;

import static dev.hunch.internal.rewrite.emit.Types.BUFFER;
import static java.lang.constant.ConstantDescs.CD_long;

import dev.hunch.internal.buffer.chunk.ChunkBuffer;
import dev.hunch.internal.rewrite.access.CountedLoop;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Instruction;
import java.lang.classfile.Label;
import java.lang.classfile.instruction.ConstantInstruction;
import java.lang.classfile.instruction.IncrementInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.StoreInstruction;
import java.lang.constant.MethodTypeDesc;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;

/**
 * Writes the polls of a copy, whose loops stale data could make endless.
 *
 * <p>Loops use up the buffer's fuel, and poll when it runs out. In ordinary code it never does, so
 * the JIT drops the poll. A counted loop pays for all its trips as it starts, which leaves the JIT
 * free to unroll it.
 */
final class Polls {
  /** What a trip costs if it calls code that may take long and use no fuel. */
  private static final long COSTLY_TRIP = 16;

  private static final int FEW_TRIPS = 64;

  private final CodeBuilder code;
  private final MethodCode method;
  private final int buffer;

  /** By the positions of both their start and their end. */
  private final Map<Integer, CountedLoop> prepaid = new HashMap<>();

  Polls(CodeBuilder code, MethodCode method, int buffer, BitSet getters) {
    this.code = code;
    this.method = method;
    this.buffer = buffer;
    for (int end = 0; end < method.elements().size(); end++) {
      CountedLoop loop = CountedLoop.endingAt(method, end, getters).orElse(null);
      if (loop != null) {
        prepaid.put(loop.start(), loop);
        prepaid.put(loop.end(), loop);
      }
    }
  }

  void emitForRecursion() {
    spend(code.lconst_1());
  }

  /** Writes what must precede the element at a position; {@code copier} copies an instruction. */
  void emitBefore(int position, IntConsumer copier) {
    CountedLoop loop = prepaid.get(position);
    int start = method.loopStart(position);
    if (loop == null && start < position) {
      spend(code.loadConstant(costOfTrip(start, position)));
    } else if (loop != null && position == loop.start() && !isBrief(loop)) {
      pushTrips(loop, copier);
      spend(code.loadConstant(costOfTrip(loop.start(), loop.end())).lmul());
    }
  }

  /** Whether a loop counts from one small constant to another, and so is too brief to pay for. */
  private boolean isBrief(CountedLoop loop) {
    List<CodeElement> all = method.elements();
    return loop.start() >= 2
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

  /** Before a loop: pushes how many trips it has ahead of it. */
  void pushTrips(CountedLoop loop, IntConsumer copier) {
    for (int at = loop.start(); at < loop.test(); at++) {
      if (method.elements().get(at) instanceof Instruction) {
        copier.accept(at);
      }
    }
    // They are the bound less the counter, which only a long is sure to hold.
    code.i2l().dup2_x1().pop2().i2l().lsub().lconst_0();
    code.invokestatic(Types.of(Math.class), "max", MethodTypeDesc.of(CD_long, CD_long, CD_long));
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

  /** Takes the amount on the stack from the fuel. */
  private void spend(CodeBuilder code) {
    Label enough = code.newLabel();
    code.lneg().aload(buffer).getfield(BUFFER, "fuel", CD_long).ladd();
    code.dup2().aload(buffer).dup_x2().pop().putfield(BUFFER, "fuel", CD_long);
    code.lconst_0().lcmp().ifge(enough);
    Types.call(code.aload(buffer), ChunkBuffer.class, "poll");
    code.labelBinding(enough);
  }
}
