package dev.hunch.internal.rewrite.analyse;

import static java.lang.classfile.TypeKind.INT;
import static java.lang.classfile.TypeKind.LONG;

import dev.hunch.internal.rewrite.footprint.Term;
import dev.hunch.internal.rewrite.footprint.Term.Operator;
import dev.hunch.internal.rewrite.footprint.Term.Range;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.BranchInstruction;
import java.lang.classfile.instruction.ConvertInstruction;
import java.lang.classfile.instruction.OperatorInstruction;
import org.jspecify.annotations.Nullable;

/** Interprets the instructions that compute and compare numbers. Only integers are tracked. */
final class Arithmetic {
  private Arithmetic() {}

  static void operate(OperatorInstruction instruction, State state, Site site) {
    TypeKind kind = instruction.typeKind();
    String name = instruction.opcode().name().substring(1);
    if (name.startsWith("CMP")) {
      state.pop(kind);
      state.pop(kind);
      state.push(INT, Value.any(INT));
      return;
    }
    boolean negates = name.equals("NEG");
    Term right = state.pop(name.contains("SH") ? INT : kind).term();
    Term left = negates ? Range.ZERO : state.pop(kind).term();
    Operator operator = kind == INT || kind == LONG ? operatorOf(name) : null;
    if (operator == Operator.DIVIDE || operator == Operator.REMAINDER) {
      site.throwsIfNegative(right.minus(Range.ONE));
    }
    state.push(
        kind,
        operator == null
            ? Value.any(kind)
            : Value.of(Term.of(operator, kind == LONG, left, right)));
  }

  private static @Nullable Operator operatorOf(String mnemonic) {
    return switch (mnemonic) {
      case "ADD" -> Operator.ADD;
      case "SUB", "NEG" -> Operator.SUBTRACT;
      case "MUL" -> Operator.MULTIPLY;
      case "DIV" -> Operator.DIVIDE;
      case "REM" -> Operator.REMAINDER;
      case "AND" -> Operator.AND;
      case "SHL" -> Operator.SHIFT_LEFT;
      case "SHR" -> Operator.SHIFT_RIGHT;
      default -> null;
    };
  }

  static void convert(ConvertInstruction instruction, State state) {
    Value operand = state.pop(instruction.fromType());
    TypeKind kind = instruction.toType();
    state.push(
        kind,
        switch (instruction.opcode()) {
          case I2L -> operand;
          case L2I -> Value.of(Term.of(Operator.ADD, false, operand.term(), Range.ZERO));
          default -> Value.any(kind);
        });
  }

  /** A comparison of two integers, as a branch makes it. */
  record Comparison(Term left, String relation, Term right) {
    /**
     * Pops the operands of a conditional branch.
     *
     * @param ofLongs whether an {@code lcmp} has left its two operands for the branch
     */
    static Comparison of(BranchInstruction branch, boolean ofLongs, State state) {
      String name = branch.opcode().name();
      TypeKind kind = ofLongs ? LONG : INT;
      Term right = ofLongs || name.startsWith("IF_") ? state.pop(kind).term() : Range.ZERO;
      // Nothing is known of the terms of references, so a test of them decides nothing.
      return new Comparison(state.pop(kind).term(), name.substring(name.length() - 2), right);
    }

    Comparison negated() {
      String opposite =
          switch (relation) {
            case "LT" -> "GE";
            case "GE" -> "LT";
            case "GT" -> "LE";
            case "LE" -> "GT";
            case "EQ" -> "NE";
            case "NE" -> "EQ";
            default -> relation;
          };
      return new Comparison(left, opposite, right);
    }

    /** Whether the comparison is false for constants, as for a disabled {@code assert}. */
    boolean isFalse() {
      return left instanceof Range a
          && right instanceof Range b
          && a.isInvariant()
          && b.isInvariant()
          && (relation.equals("EQ") ? !a.equals(b) : relation.equals("NE") && a.equals(b));
    }

    void assumeIn(State state) {
      switch (relation) {
        case "LT" -> assumeOrder(left, right, Range.ONE, state);
        case "LE" -> assumeOrder(left, right, Range.ZERO, state);
        case "GT" -> assumeOrder(right, left, Range.ONE, state);
        case "GE" -> assumeOrder(right, left, Range.ZERO, state);
        default -> {}
      }
    }

    private static void assumeOrder(Term lower, Term higher, Term gap, State state) {
      state.narrow(lower, Operator.AT_MOST, higher.minus(gap));
      state.narrowSiblings(lower, higher.minus(gap));
      state.narrow(higher, Operator.AT_LEAST, lower.plus(gap));
    }
  }
}
