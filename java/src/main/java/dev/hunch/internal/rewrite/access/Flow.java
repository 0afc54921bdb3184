package dev.hunch.internal.rewrite.access;

import static java.lang.classfile.TypeKind.INT;
import static java.lang.classfile.TypeKind.REFERENCE;
import static java.lang.classfile.TypeKind.VOID;

import dev.hunch.internal.rewrite.read.MethodCode;
import dev.hunch.internal.rewrite.read.Place;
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
import java.lang.constant.MethodTypeDesc;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;

/** Follows values along every path through one method, until nothing changes. */
final class Flow<V> {
  private final MethodCode method;
  private final Meaning<V> meaning;
  private final Map<Integer, Frame<V>> frames = new HashMap<>();
  private final TreeSet<Integer> worklist = new TreeSet<>();
  private Optional<V> result = Optional.empty();

  Flow(MethodCode method, Meaning<V> meaning) {
    this.method = method;
    this.meaning = meaning;
  }

  /** What the method returns; empty if it never does. */
  Optional<V> run(List<V> arguments) {
    reach(
        0,
        Frame.atEntry(
            meaning, method.staticType().parameterList(), arguments, method.code().maxLocals()));
    while (!worklist.isEmpty()) {
      int position = worklist.removeFirst();
      Frame<V> frame = Objects.requireNonNull(frames.get(position)).copy();
      boolean goesOn = true;
      if (method.elements().get(position) instanceof Instruction instruction) {
        reachHandlers(position, frame);
        Place place = new Place(method, position);
        goesOn = execute(instruction, frame, place);
        frame.labelResult(Objects.requireNonNull(frames.get(position)), place);
        for (int target : method.jumpsFrom(position)) {
          reach(target, frame);
        }
      }
      if (goesOn) {
        reach(position + 1, frame);
      }
    }
    return result;
  }

  /** After {@link #run}, the frame before the element at a position; empty if it is not reached. */
  Optional<Frame<V>> before(int position) {
    return Optional.ofNullable(frames.get(position)).map(Frame::copy);
  }

  private void reach(int position, Frame<V> frame) {
    Frame<V> known = frames.putIfAbsent(position, frame.copy());
    if (known == null || known.merge(frame)) {
      worklist.add(position);
    }
  }

  private void reachHandlers(int position, Frame<V> frame) {
    for (ExceptionCatch handler : method.code().exceptionHandlers()) {
      if (method.positionOf(handler.tryStart()) <= position
          && position < method.positionOf(handler.tryEnd())) {
        reach(method.positionOf(handler.handler()), frame.inHandler());
      }
    }
  }

  /** Returns whether the next instruction can follow. */
  private boolean execute(Instruction instruction, Frame<V> frame, Place place) {
    switch (instruction) {
      case LoadInstruction load -> frame.push(load.typeKind(), frame.locals().get(load.slot()));
      case StoreInstruction store -> frame.locals().set(store.slot(), frame.pop(store.typeKind()));
      case ArrayLoadInstruction load -> frame.replace(2, load.typeKind());
      case ArrayStoreInstruction store -> frame.replace(store.typeKind().slotSize() + 2, VOID);
      case FieldInstruction field -> access(field, frame, place);
      case InvokeInstruction invoke -> {
        return invoke(invoke, frame, place);
      }
      case InvokeDynamicInstruction dynamic -> link(dynamic, frame);
      case ReturnInstruction exit -> {
        V value = frame.pop(exit.typeKind());
        result = Optional.of(result.map(earlier -> meaning.either(value, earlier)).orElse(value));
        return false;
      }
      case ThrowInstruction _ -> {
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
      default -> compute(instruction, frame, place);
    }
    return true;
  }

  /** The instructions that only make primitives and new objects. */
  private void compute(Instruction instruction, Frame<V> frame, Place place) {
    switch (instruction) {
      case ConstantInstruction constant -> frame.replace(0, constant.typeKind());
      case StackInstruction shuffle -> frame.shuffle(shuffle.opcode());
      case ConvertInstruction convert when convert.opcode() == Opcode.I2L -> {
        frame.pop(INT);
        frame.pushAny(TypeKind.LONG, meaning.widenedInt(place));
      }
      case ConvertInstruction convert ->
          frame.replace(convert.fromType().slotSize(), convert.toType());
      case OperatorInstruction operator when operator.opcode() == Opcode.LADD -> {
        V right = frame.pop(TypeKind.LONG);
        frame.pushAny(TypeKind.LONG, meaning.longSum(frame.pop(TypeKind.LONG), right));
      }
      case OperatorInstruction operator -> operate(operator, frame);
      case NewObjectInstruction _ -> frame.replace(0, REFERENCE);
      case NewPrimitiveArrayInstruction _, NewReferenceArrayInstruction _ ->
          frame.replace(1, REFERENCE);
      case NewMultiArrayInstruction array -> frame.replace(array.dimensions(), REFERENCE);
      case MonitorInstruction _ -> frame.replace(1, VOID);
      case TypeCheckInstruction check when check.opcode() == Opcode.INSTANCEOF ->
          frame.replace(1, INT);
      case TypeCheckInstruction _ -> frame.push(REFERENCE, frame.pop(REFERENCE));
      default -> {}
    }
  }

  private void operate(OperatorInstruction operator, Frame<V> frame) {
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

  private void access(FieldInstruction field, Frame<V> frame, Place place) {
    TypeKind kind = TypeKind.from(field.typeSymbol());
    switch (field.opcode()) {
      case GETSTATIC -> frame.push(kind, meaning.loadField(meaning.statics(), field, place));
      case GETFIELD -> frame.push(kind, meaning.loadField(frame.pop(REFERENCE), field, place));
      case PUTSTATIC -> frame.replace(kind.slotSize(), VOID);
      default -> frame.replace(kind.slotSize() + 1, VOID);
    }
  }

  private boolean invoke(InvokeInstruction invoke, Frame<V> frame, Place place) {
    MethodTypeDesc type = invoke.typeSymbol();
    List<V> arguments = frame.popAll(type.parameterList());
    boolean hasReceiver = invoke.opcode() != Opcode.INVOKESTATIC;
    if (hasReceiver) {
      arguments.addFirst(frame.pop(REFERENCE));
    }
    Optional<V> returned = meaning.call(arguments, place);
    returned.ifPresent(value -> frame.push(TypeKind.from(type.returnType()), value));
    return returned.isPresent();
  }

  private void link(InvokeDynamicInstruction dynamic, Frame<V> frame) {
    var _ = frame.popAll(dynamic.typeSymbol().parameterList());
    frame.replace(0, TypeKind.from(dynamic.typeSymbol().returnType()));
  }
}
