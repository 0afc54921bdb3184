package dev.hunch.internal.rewrite.flow;

import static java.lang.classfile.Opcode.IFGE;
import static java.lang.classfile.Opcode.IFGT;
import static java.lang.classfile.Opcode.IFLE;
import static java.lang.classfile.Opcode.IFLT;
import static java.lang.classfile.Opcode.IF_ICMPGE;
import static java.lang.classfile.Opcode.IF_ICMPGT;
import static java.lang.classfile.Opcode.IF_ICMPLE;
import static java.lang.classfile.Opcode.IF_ICMPLT;
import static java.lang.constant.ConstantDescs.CD_boolean;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;

import dev.hunch.internal.buffer.chunk.Guards;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Instruction;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.ArrayLoadInstruction;
import java.lang.classfile.instruction.BranchInstruction;
import java.lang.classfile.instruction.ConstantInstruction;
import java.lang.classfile.instruction.ExceptionCatch;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.IncrementInstruction;
import java.lang.classfile.instruction.LoadInstruction;
import java.lang.classfile.instruction.OperatorInstruction;
import java.lang.classfile.instruction.StoreInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntConsumer;

/**
 * An innermost loop of the form {@code for (; i < bound; i += step)}, counting up or down, whose
 * bound has no side effects. It ends whatever the data is unless its counter overflows, and whether
 * that can happen is known on entry. Code that is inserted just before the loop runs on every
 * entry, under the same exception handlers as the bound.
 *
 * @param start the position of the label that the loop jumps back to
 * @param test the position of the comparison; the instructions before it push its operands
 * @param end the position of the jump back
 * @param isInclusive whether the counter may equal the bound
 */
public record CountedLoop(int start, int test, int end, int step, boolean isInclusive) {
  private static final Set<Opcode> EXITS_UP = EnumSet.of(IF_ICMPGE, IF_ICMPGT, IFGE, IFGT);
  private static final Set<Opcode> EXITS_DOWN = EnumSet.of(IF_ICMPLE, IF_ICMPLT, IFLE, IFLT);
  private static final Set<Opcode> INCLUSIVE = EnumSet.of(IF_ICMPGT, IF_ICMPLT, IFGT, IFLT);
  private static final Set<Opcode> AGAINST_ZERO = EnumSet.of(IFGE, IFGT, IFLE, IFLT);

  /** The counted loop that ends at this position, if one does. */
  public static Optional<CountedLoop> endingAt(MethodCode method, int end) {
    return endingAt(method, end, new BitSet());
  }

  /**
   * The counted loop that ends at this position, whose bound may include some pure calls.
   *
   * @param getters the positions of those calls; each takes only a receiver
   */
  public static Optional<CountedLoop> endingAt(MethodCode method, int end, BitSet getters) {
    List<CodeElement> code = method.elements();
    int start = method.loopStart(end);
    if (start == end
        || !(code.get(end - 1) instanceof IncrementInstruction step && step.constant() != 0)) {
      return Optional.empty();
    }
    int first = start + 1;
    while (!(code.get(first) instanceof Instruction)) {
      first++;
    }
    int test = first + 1;
    while (test < end && (isPure(code.get(test)) || getters.get(test))) {
      test++;
    }
    if (!(code.get(first) instanceof LoadInstruction counter
        && counter.typeKind() == TypeKind.INT
        && counter.slot() == step.slot()
        && code.get(test) instanceof BranchInstruction exit
        && (step.constant() > 0 ? EXITS_UP : EXITS_DOWN).contains(exit.opcode()))) {
      return Optional.empty();
    }
    var loop =
        new CountedLoop(start, test, end, step.constant(), INCLUSIVE.contains(exit.opcode()));
    List<CodeElement> bound = code.subList(first + 1, test);
    boolean counted =
        method.positionOf(exit.target()) > end
            && AGAINST_ZERO.contains(exit.opcode()) == bound.isEmpty()
            && keepsCounterOnStack(bound)
            && (!loop.mayWrap() || isFixed(bound, code.subList(test, end)))
            && isEnteredPlainly(method, start, end)
            && onlyCounts(method, test, end, step.slot());
    return counted ? Optional.of(loop) : Optional.empty();
  }

  /** Whether it is a plain {@code for (; i < bound; i++)}. */
  public boolean isPlain(MethodCode method) {
    return step == 1 && !isInclusive && !testsZero(method);
  }

  private boolean mayWrap() {
    return Math.abs(step) > 1 || isInclusive;
  }

  private boolean testsZero(MethodCode method) {
    return AGAINST_ZERO.contains(((Instruction) method.elements().get(test)).opcode());
  }

  /**
   * Emits code, for just before the loop, that pushes its {@link Guards#trips}. {@code copier}
   * copies the instruction at a position.
   */
  public void pushTrips(CodeBuilder code, MethodCode method, IntConsumer copier) {
    for (int at = start; at < test; at++) {
      if (method.elements().get(at) instanceof Instruction) {
        copier.accept(at);
      }
    }
    if (testsZero(method)) {
      code.iconst_0();
    }
    code.loadConstant(step).loadConstant(isInclusive ? 1 : 0);
    code.invokestatic(
        ClassDesc.of(Guards.class.getName()),
        "trips",
        MethodTypeDesc.of(CD_long, CD_int, CD_int, CD_int, CD_boolean));
  }

  /** Whether a bound depends only on locals that the rest of the loop does not change. */
  private static boolean isFixed(List<CodeElement> bound, List<CodeElement> rest) {
    for (CodeElement element : bound) {
      if (element instanceof LoadInstruction local) {
        for (CodeElement other : rest) {
          if (writes(other, local.slot())) {
            return false;
          }
        }
      } else if (!(element instanceof ConstantInstruction
          || element instanceof OperatorInstruction)) {
        return false;
      }
    }
    return true;
  }

  /** Whether nothing but the loop's own end jumps to its start, and no try begins or ends there. */
  private static boolean isEnteredPlainly(MethodCode method, int start, int end) {
    for (int at = 0; at < method.elements().size(); at++) {
      if (at != end && method.jumpsFrom(at).contains(start)) {
        return false;
      }
    }
    for (ExceptionCatch range : method.code().exceptionHandlers()) {
      if (method.positionOf(range.tryStart()) == start
          || method.positionOf(range.tryEnd()) == start) {
        return false;
      }
    }
    return true;
  }

  /** Whether the loop has no inner loop, and only its last instruction changes the counter. */
  private static boolean onlyCounts(MethodCode method, int test, int end, int counter) {
    for (int at = test; at < end - 1; at++) {
      if (method.loopStart(at) != at || writes(method.elements().get(at), counter)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isPure(CodeElement element) {
    return element instanceof LoadInstruction
        || element instanceof ConstantInstruction
        || element instanceof ArrayLoadInstruction
        || element instanceof OperatorInstruction
        || (element instanceof FieldInstruction field && field.opcode() == Opcode.GETFIELD);
  }

  /**
   * Whether the instructions of a bound never pop the counter, which is below them on the stack.
   */
  private static boolean keepsCounterOnStack(List<CodeElement> bound) {
    int depth = 0;
    for (CodeElement element : bound) {
      if (element instanceof LoadInstruction || element instanceof ConstantInstruction) {
        depth++;
      } else if (element instanceof ArrayLoadInstruction
          || (element instanceof OperatorInstruction operator
              && operator.opcode() != Opcode.ARRAYLENGTH)) {
        depth--;
      }
      if (depth < 1) {
        return false;
      }
    }
    return true;
  }

  private static boolean writes(CodeElement element, int slot) {
    return (element instanceof StoreInstruction store && store.slot() == slot)
        || (element instanceof IncrementInstruction increment && increment.slot() == slot);
  }
}
