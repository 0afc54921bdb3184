package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.analyse.Trace;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Instruction;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.ConvertInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An associative and commutative operator, whose operands can be combined before they reach a cell.
 */
public enum Fold {
  /** Also stands for subtraction, whose operands are added up. */
  ADD,
  MUL,
  AND,
  OR,
  XOR,
  MIN,
  MAX;

  /**
   * The operator of a reduction; null if regrouping could change the result and the body has not
   * allowed that with {@code addRelaxed}.
   */
  static @Nullable Fold of(Reduction reduction, Trace trace) {
    TypeKind kind = reduction.operand();
    int operator = reduction.operator();
    List<CodeElement> code = trace.method.elements();
    boolean converts = kind != reduction.store().kind() || !reduction.widenings().isEmpty();
    for (int at = operator + 1; at < reduction.store().place().position(); at++) {
      converts |= code.get(at) instanceof ConvertInstruction;
    }
    if (converts) {
      return null;
    }
    if (code.get(operator) instanceof InvokeInstruction call) {
      return call.name().equalsString("min") ? MIN : MAX;
    }
    if (kind != TypeKind.INT && kind != TypeKind.LONG) {
      return isRelaxed(trace) ? ADD : null;
    }
    String name = ((Instruction) code.get(operator)).opcode().name().substring(1);
    return !name.equals("SUB") ? valueOf(name) : reduction.cellIsLeft() ? ADD : null;
  }

  private static boolean isRelaxed(Trace trace) {
    boolean isModel = false;
    for (Step step : trace.steps()) {
      isModel |= step.isInModel;
    }
    return isModel && trace.method.name().equals("addRelaxed");
  }

  /** The bits of the operator's identity element, as a log holds them. */
  public long identity(TypeKind kind) {
    double real =
        this == ADD ? -0.0 : this == MIN ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    long most = kind == TypeKind.INT ? Integer.MAX_VALUE : Long.MAX_VALUE;
    return switch (kind) {
      case DOUBLE -> Double.doubleToRawLongBits(real);
      case FLOAT -> Float.floatToRawIntBits((float) real);
      default ->
          switch (this) {
            case ADD, OR, XOR -> 0;
            case MUL -> 1;
            case AND -> -1;
            case MIN -> most;
            case MAX -> -most - 1;
          };
    };
  }
}
