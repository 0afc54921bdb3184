package dev.hunch.internal.rewrite.emit.view;

import dev.hunch.Tx;
import dev.hunch.internal.attempt.AccessState;
import dev.hunch.internal.rewrite.emit.Types;
import dev.hunch.internal.rewrite.flow.Producers;
import dev.hunch.internal.rewrite.plan.Accessor;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.LoadInstruction;
import java.lang.classfile.instruction.StoreInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.lang.constant.MethodTypeDesc;
import java.lang.reflect.AccessFlag;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;

/**
 * Caches in locals the off-heap segments that a method accesses in place, through its parameters or
 * the final fields of {@code this}. After each off-heap store the JIT reloads every field, so
 * without the locals each access would look up its segment again.
 */
final class BoundSegments {
  static final int NONE = -1;

  /**
   * Where the array and the {@code Tx} of an access come from.
   *
   * @param array the positions of the instructions that push the array
   * @param tx the position of the instruction that pushes the {@code Tx}
   */
  private record Origin(List<Integer> array, int tx) {}

  private final MethodCode method;
  private final int firstSlot;
  private final List<Origin> origins = new ArrayList<>();

  /** For each origin, the parameters and field that identify it. */
  private final List<List<Object>> keys = new ArrayList<>();

  /** The local for each access, by position. */
  private final Map<Integer, Integer> slots = new HashMap<>();

  BoundSegments(MethodCode method, int firstSlot, boolean isWanted) {
    this.method = method;
    this.firstSlot = firstSlot;
    // An exception from a call would skip the code that reloads the locals, so a method with
    // handlers caches nothing.
    if (isWanted && method.code().exceptionHandlers().isEmpty()) {
      Producers producers = new Producers(method);
      for (int position = 0; position < method.elements().size(); position++) {
        if (at(position) instanceof InvokeInstruction call
            && Accessor.of(call) != null
            && producers.isReached(position)) {
          find(position, call, producers);
        }
      }
    }
  }

  private void find(int position, InvokeInstruction call, Producers producers) {
    int depth = 0;
    for (ClassDesc parameter : call.typeSymbol().parameterList()) {
      depth += TypeKind.from(parameter).slotSize();
    }
    int array = producers.before(position).get(depth);
    int tx = producers.before(position).get(depth - 1);
    Field field = null;
    int root = array;
    if (array > 0
        && at(array) instanceof FieldInstruction access
        && access.opcode() == Opcode.GETFIELD) {
      field = method.anyFieldOf(access);
      root = producers.before(array).getFirst();
      boolean isOwn = !method.has(AccessFlag.STATIC) && parameterAt(root) == 0;
      root = isOwn && field != null && Modifier.isFinal(field.getModifiers()) ? root : NONE;
    }
    if (parameterAt(root) == NONE || parameterAt(tx) == NONE) {
      return;
    }
    List<Object> key = List.of(field != null ? field : parameterAt(root), parameterAt(tx));
    if (!keys.contains(key)) {
      keys.add(key);
      origins.add(new Origin(field != null ? List.of(root, array) : List.of(root), tx));
    }
    slots.put(position, firstSlot + keys.indexOf(key));
  }

  /** The slot that an instruction loads, if it is a parameter that is never reassigned. */
  private int parameterAt(int position) {
    if (position < 0 || !(at(position) instanceof LoadInstruction load)) {
      return NONE;
    }
    for (StoreInstruction store : method.all(StoreInstruction.class)) {
      if (store.slot() == load.slot()) {
        return NONE;
      }
    }
    return load.slot();
  }

  private CodeElement at(int position) {
    return method.elements().get(position);
  }

  int count() {
    return origins.size();
  }

  /** The local for the access at a position, which may hold null; or else {@link #NONE}. */
  int slotFor(int position) {
    return slots.getOrDefault(position, NONE);
  }

  /**
   * Emits the code that loads the locals. It must run on entry, and after each call that may change
   * how the attempt reaches memory.
   */
  void emit(CodeBuilder code, IntConsumer copier) {
    for (int i = 0; i < origins.size(); i++) {
      for (int position : origins.get(i).array()) {
        copier.accept(position);
      }
      copier.accept(origins.get(i).tx());
      code.invokestatic(
          Types.of(AccessState.class),
          "offHeapInPlace",
          MethodTypeDesc.of(Types.SEGMENT, ConstantDescs.CD_Object, Types.of(Tx.class)));
      code.astore(firstSlot + i);
    }
  }
}
