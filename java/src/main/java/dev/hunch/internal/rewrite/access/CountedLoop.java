package dev.hunch.internal.rewrite.access;

import dev.hunch.internal.rewrite.read.MethodCode;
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
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * An innermost loop of the form {@code for (; i < bound; i++)}, whose bound is free of effects. It
 * ends whatever the data is, since its counter cannot wrap. Code put just before it runs on every
 * entry, and under the same exception handlers as its bound.
 *
 * @param start the position of the label that the loop jumps back to
 * @param test the position of the comparison; the instructions before it push its two sides
 * @param end the position of the jump back
 */
public record CountedLoop(int start, int test, int end) {
  /** The counted loop that ends at this position, if one does. */
  public static Optional<CountedLoop> endingAt(MethodCode method, int end) {
    return endingAt(method, end, new BitSet());
  }

  /**
   * The same, where some calls are known to be pure.
   *
   * @param getters the positions of those; each takes only a receiver
   */
  public static Optional<CountedLoop> endingAt(MethodCode method, int end, BitSet getters) {
    List<CodeElement> code = method.elements();
    int start = method.loopStart(end);
    if (start == end
        || !(code.get(end - 1) instanceof IncrementInstruction step && step.constant() == 1)) {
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
    boolean counted =
        code.get(first) instanceof LoadInstruction counter
            && counter.typeKind() == TypeKind.INT
            && counter.slot() == step.slot()
            && code.get(test) instanceof BranchInstruction exit
            && exit.opcode() == Opcode.IF_ICMPGE
            && method.positionOf(exit.target()) > end
            && leavesAlone(code.subList(first + 1, test))
            && isEnteredPlainly(method, start, end)
            && onlyCounts(method, test, end, step.slot());
    return counted ? Optional.of(new CountedLoop(start, test, end)) : Optional.empty();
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

  /** Whether the body has no loop of its own, and leaves the counter to the last instruction. */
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

  /** Whether these pure instructions keep off the value that is already on the stack. */
  private static boolean leavesAlone(List<CodeElement> bound) {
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
