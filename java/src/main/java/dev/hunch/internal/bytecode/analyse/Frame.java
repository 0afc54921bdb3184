package dev.hunch.internal.bytecode.analyse;

import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The locals and the operand stack at one point, slot by slot: a long or a double takes two. */
record Frame(List<Value> locals, List<Value> stack) {
  static Frame atEntry(List<ClassDesc> types, List<Value> arguments, int maxLocals) {
    List<Value> locals = new ArrayList<>(Collections.nCopies(maxLocals, Value.LOCAL));
    int slot = 0;
    for (int i = 0; i < types.size(); i++) {
      locals.set(slot, types.get(i).isPrimitive() ? Value.LOCAL : arguments.get(i));
      slot += TypeKind.from(types.get(i)).slotSize();
    }
    return new Frame(locals, new ArrayList<>());
  }

  Frame copy() {
    return new Frame(new ArrayList<>(locals), new ArrayList<>(stack));
  }

  Frame inHandler() {
    return new Frame(new ArrayList<>(locals), new ArrayList<>(List.of(Value.LOCAL)));
  }

  void push(TypeKind kind, Value value) {
    stack.addAll(
        Collections.nCopies(kind.slotSize(), kind == TypeKind.REFERENCE ? value : Value.LOCAL));
  }

  Value pop(TypeKind kind) {
    Value value = Value.LOCAL;
    for (int slot = 0; slot < kind.slotSize(); slot++) {
      value = stack.removeLast();
    }
    return value;
  }

  List<Value> popAll(List<ClassDesc> types) {
    List<Value> values = new ArrayList<>();
    for (ClassDesc type : types.reversed()) {
      values.addFirst(pop(TypeKind.from(type)));
    }
    return values;
  }

  /** Replaces {@code popped} slots by a primitive or a new object. */
  void replace(int popped, TypeKind result) {
    stack.subList(stack.size() - popped, stack.size()).clear();
    push(result, Value.LOCAL);
  }

  void shuffle(Opcode opcode) {
    switch (opcode) {
      case POP -> replace(1, TypeKind.VOID);
      case POP2 -> replace(2, TypeKind.VOID);
      case DUP -> duplicate(1, 0);
      case DUP_X1 -> duplicate(1, 1);
      case DUP_X2 -> duplicate(1, 2);
      case DUP2 -> duplicate(2, 0);
      case DUP2_X1 -> duplicate(2, 1);
      case DUP2_X2 -> duplicate(2, 2);
      default -> Collections.swap(stack, stack.size() - 1, stack.size() - 2);
    }
  }

  private void duplicate(int slots, int under) {
    int top = stack.size();
    stack.addAll(top - slots - under, List.copyOf(stack.subList(top - slots, top)));
  }

  /** Widens this frame to cover {@code other} too, and says whether that changed it. */
  boolean merge(Frame other) {
    boolean localsChanged = merge(locals, other.locals);
    return merge(stack, other.stack) || localsChanged;
  }

  private static boolean merge(List<Value> into, List<Value> from) {
    boolean changed = false;
    for (int i = 0; i < into.size(); i++) {
      Value merged = into.get(i).or(from.get(i));
      changed |= !merged.equals(into.set(i, merged));
    }
    return changed;
  }
}
