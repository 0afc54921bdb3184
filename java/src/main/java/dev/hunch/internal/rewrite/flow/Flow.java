package dev.hunch.internal.rewrite.flow;

import static java.lang.classfile.TypeKind.INT;
import static java.lang.classfile.TypeKind.REFERENCE;
import static java.lang.classfile.TypeKind.VOID;

import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.Instruction;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.ArrayLoadInstruction;
import java.lang.classfile.instruction.ArrayStoreInstruction;
import java.lang.classfile.instruction.BranchInstruction;
import java.lang.classfile.instruction.ConstantInstruction;
import java.lang.classfile.instruction.ConvertInstruction;
import java.lang.classfile.instruction.ExceptionCatch;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.LoadInstruction;
import java.lang.classfile.instruction.LookupSwitchInstruction;
import java.lang.classfile.instruction.MonitorInstruction;
import java.lang.classfile.instruction.NewMultiArrayInstruction;
import java.lang.classfile.instruction.NewObjectInstruction;
import java.lang.classfile.instruction.NewPrimitiveArrayInstruction;
import java.lang.classfile.instruction.NewReferenceArrayInstruction;
import java.lang.classfile.instruction.OperatorInstruction;
import java.lang.classfile.instruction.ReturnInstruction;
import java.lang.classfile.instruction.StackInstruction;
import java.lang.classfile.instruction.StoreInstruction;
import java.lang.classfile.instruction.TableSwitchInstruction;
import java.lang.classfile.instruction.ThrowInstruction;
import java.lang.classfile.instruction.TypeCheckInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;

/** Finds the {@link Frame} before each element of one method, by data-flow analysis. */
final class Flow {
  private final MethodCode method;
  private final Map<Integer, Frame> frames = new HashMap<>();
  private final TreeSet<Integer> worklist = new TreeSet<>();

  Flow(MethodCode method) {
    this.method = method;
    reach(0, Frame.atEntry(method));
    while (!worklist.isEmpty()) {
      visit(worklist.removeFirst());
    }
  }

  /** Empty if the position is not reached. */
  Optional<Frame> before(int position) {
    return Optional.ofNullable(frames.get(position));
  }

  private void visit(int position) {
    Frame before = Objects.requireNonNull(frames.get(position));
    Frame frame = before.copy();
    boolean goesOn = true;
    if (method.elements().get(position) instanceof Instruction instruction) {
      reachHandlers(position, frame);
      goesOn = execute(instruction, frame);
      frame.labelResult(before, position);
      for (int target : method.jumpsFrom(position)) {
        reach(target, frame);
      }
    }
    if (goesOn) {
      reach(position + 1, frame);
    }
  }

  private void reach(int position, Frame frame) {
    Frame known = frames.putIfAbsent(position, frame.copy());
    if (known == null || known.merge(frame)) {
      worklist.add(position);
    }
  }

  private void reachHandlers(int position, Frame frame) {
    for (ExceptionCatch handler : method.code().exceptionHandlers()) {
      if (method.positionOf(handler.tryStart()) <= position
          && position < method.positionOf(handler.tryEnd())) {
        reach(method.positionOf(handler.handler()), frame.inHandler());
      }
    }
  }

  /** Returns whether the next instruction can follow. */
  private static boolean execute(Instruction instruction, Frame frame) {
    switch (instruction) {
      case LoadInstruction load -> frame.replace(0, load.typeKind());
      case StoreInstruction store -> frame.locals().set(store.slot(), frame.pop(store.typeKind()));
      case ArrayLoadInstruction load -> frame.replace(2, load.typeKind());
      case ArrayStoreInstruction store -> frame.replace(store.typeKind().slotSize() + 2, VOID);
      case FieldInstruction field -> access(field, frame);
      case InvokeInstruction call ->
          invoke(call.typeSymbol(), call.opcode() == Opcode.INVOKESTATIC ? 0 : 1, frame);
      case InvokeDynamicInstruction dynamic -> invoke(dynamic.typeSymbol(), 0, frame);
      case ReturnInstruction _, ThrowInstruction _ -> {
        return false;
      }
      case TableSwitchInstruction _, LookupSwitchInstruction _ -> {
        frame.pop(INT);
        return false;
      }
      case BranchInstruction branch -> {
        String name = branch.opcode().name();
        frame.replace(name.startsWith("IF_") ? 2 : name.startsWith("IF") ? 1 : 0, VOID);
        return name.startsWith("IF");
      }
      default -> compute(instruction, frame);
    }
    return true;
  }

  private static void compute(Instruction instruction, Frame frame) {
    switch (instruction) {
      case ConstantInstruction constant -> frame.replace(0, constant.typeKind());
      case StackInstruction shuffle -> frame.shuffle(shuffle.opcode());
      case ConvertInstruction convert ->
          frame.replace(convert.fromType().slotSize(), convert.toType());
      case OperatorInstruction operator -> operate(operator, frame);
      case NewObjectInstruction _ -> frame.replace(0, REFERENCE);
      case NewPrimitiveArrayInstruction _, NewReferenceArrayInstruction _ ->
          frame.replace(1, REFERENCE);
      case NewMultiArrayInstruction array -> frame.replace(array.dimensions(), REFERENCE);
      case MonitorInstruction _ -> frame.replace(1, VOID);
      case TypeCheckInstruction check ->
          frame.replace(1, check.opcode() == Opcode.INSTANCEOF ? INT : REFERENCE);
      default -> {}
    }
  }

  private static void operate(OperatorInstruction operator, Frame frame) {
    String name = operator.opcode().name();
    TypeKind kind = operator.typeKind();
    if (operator.opcode() == Opcode.ARRAYLENGTH) {
      frame.replace(1, INT);
    } else if (name.contains("CMP")) {
      frame.replace(2 * kind.slotSize(), INT);
    } else if (name.endsWith("NEG")) {
      frame.replace(kind.slotSize(), kind);
    } else {
      frame.replace(kind.slotSize() + (name.contains("SH") ? 1 : kind.slotSize()), kind);
    }
  }

  private static void access(FieldInstruction field, Frame frame) {
    TypeKind kind = TypeKind.from(field.typeSymbol());
    switch (field.opcode()) {
      case GETSTATIC -> frame.replace(0, kind);
      case GETFIELD -> frame.replace(1, kind);
      case PUTSTATIC -> frame.replace(kind.slotSize(), VOID);
      default -> frame.replace(kind.slotSize() + 1, VOID);
    }
  }

  private static void invoke(MethodTypeDesc type, int receivers, Frame frame) {
    int slots = receivers;
    for (ClassDesc parameter : type.parameterList()) {
      slots += TypeKind.from(parameter).slotSize();
    }
    frame.replace(slots, TypeKind.from(type.returnType()));
  }
}
