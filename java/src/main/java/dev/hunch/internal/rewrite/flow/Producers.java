package dev.hunch.internal.rewrite.flow;

import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.CodeElement;
import java.lang.classfile.instruction.ArrayLoadInstruction;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.LoadInstruction;
import java.lang.classfile.instruction.NewMultiArrayInstruction;
import java.lang.classfile.instruction.NewPrimitiveArrayInstruction;
import java.lang.classfile.instruction.NewReferenceArrayInstruction;
import java.lang.classfile.instruction.TypeCheckInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** For each operand in a method, the positions of the instructions that may have pushed it. */
public final class Producers {
  /** Stands for a position if several instructions may have pushed the operand. */
  public static final int SEVERAL = -1;

  /** The producer of the first parameter. That of parameter {@code i} is this minus {@code i}. */
  static final int FIRST_PARAMETER = -2;

  private final MethodCode method;

  /** Made on first use: most methods never need it. */
  private @Nullable Flow flow;

  public Producers(MethodCode method) {
    this.method = method;
  }

  private Optional<Frame> frameBefore(int position) {
    if (flow == null) {
      flow = new Flow(method);
    }
    return flow.before(position);
  }

  public boolean isReached(int position) {
    return frameBefore(position).isPresent();
  }

  /** The producer of each slot of the stack before an instruction, from the top down. */
  public List<Integer> before(int position) {
    List<Integer> producers = new ArrayList<>();
    for (Frame.Operand slot : frameBefore(position).orElseThrow().stack()) {
      producers.addFirst(slot.value().size() == 1 ? slot.value().iterator().next() : SEVERAL);
    }
    return producers;
  }

  /** The producer of the object that a local holds before an instruction. */
  public int ofLocal(int position, int slot) {
    Set<Integer> producers = frameBefore(position).orElseThrow().locals().get(slot);
    return producers.size() == 1 ? producers.iterator().next() : SEVERAL;
  }

  /** How many slots of the stack may hold the value of a producer at a position. */
  public int holders(int producer, int position) {
    Frame frame = frameBefore(position).orElse(null);
    int count = 0;
    for (int slot = 0; frame != null && slot < frame.stack().size(); slot++) {
      count += frame.stack().get(slot).value().contains(producer) ? 1 : 0;
    }
    return count;
  }

  /** The type of an array that lies {@code depth} slots below the top; null for a {@code null}. */
  public @Nullable ClassDesc typeBefore(int position, int depth) {
    return typeBefore(position, depth, new BitSet());
  }

  private @Nullable ClassDesc typeBefore(int position, int depth, BitSet seen) {
    List<Frame.Operand> stack = frameBefore(position).orElseThrow().stack();
    return commonType(stack.get(stack.size() - 1 - depth).value(), seen);
  }

  private @Nullable ClassDesc typeOf(int producer, BitSet seen) {
    if (producer < 0) {
      return producer == SEVERAL
          ? null
          : method.staticType().parameterType(FIRST_PARAMETER - producer);
    }
    if (seen.get(producer)) {
      return null;
    }
    seen.set(producer);
    Frame frame = frameBefore(producer).orElseThrow();
    CodeElement element = method.elements().get(producer);
    if (element instanceof LoadInstruction load) {
      return commonType(frame.locals().get(load.slot()), seen);
    }
    if (element instanceof ArrayLoadInstruction) {
      ClassDesc array = typeBefore(producer, 1, seen);
      return array == null ? null : array.componentType();
    }
    return switch (element) {
      case FieldInstruction field -> field.typeSymbol();
      case InvokeInstruction call -> call.typeSymbol().returnType();
      case TypeCheckInstruction cast -> cast.type().asSymbol();
      case NewMultiArrayInstruction array -> array.arrayType().asSymbol();
      case NewReferenceArrayInstruction array -> array.componentType().asSymbol().arrayType();
      case NewPrimitiveArrayInstruction array -> array.typeKind().upperBound().arrayType();
      default -> null;
    };
  }

  private @Nullable ClassDesc commonType(Set<Integer> producers, BitSet seen) {
    ClassDesc common = null;
    for (int producer : producers) {
      ClassDesc type = typeOf(producer, seen);
      if (type != null) {
        common = common == null || common.equals(type) ? type : ConstantDescs.CD_Object.arrayType();
      }
    }
    return common;
  }
}
