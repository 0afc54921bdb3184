package dev.hunch.internal.rewrite.access;

import dev.hunch.internal.rewrite.read.Place;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The locals and the operand stack at one point, slot by slot: a long or a double takes two. */
record Frame<V>(Meaning<V> meaning, List<V> locals, List<Operand<V>> stack) {
  record Operand<V>(TypeKind kind, V value) {}

  static <V> Frame<V> atEntry(
      Meaning<V> meaning, List<ClassDesc> types, List<V> arguments, int maxLocals) {
    List<V> locals = new ArrayList<>(Collections.nCopies(maxLocals, meaning.plain()));
    int slot = 0;
    for (int i = 0; i < types.size(); i++) {
      locals.set(slot, types.get(i).isPrimitive() ? meaning.plain() : arguments.get(i));
      slot += TypeKind.from(types.get(i)).slotSize();
    }
    return new Frame<>(meaning, locals, new ArrayList<>());
  }

  Frame<V> copy() {
    return new Frame<>(meaning, new ArrayList<>(locals), new ArrayList<>(stack));
  }

  Frame<V> inHandler() {
    Frame<V> handler = copy();
    handler.replace(stack.size(), TypeKind.REFERENCE);
    return handler;
  }

  /** Pushes a reference, or for another kind a plain value. */
  void push(TypeKind kind, V reference) {
    pushAny(kind, kind == TypeKind.REFERENCE ? reference : meaning.plain());
  }

  void pushAny(TypeKind kind, V value) {
    stack.addAll(Collections.nCopies(kind.slotSize(), new Operand<>(kind, value)));
  }

  V pop(TypeKind kind) {
    V value = meaning.plain();
    for (int slot = 0; slot < kind.slotSize(); slot++) {
      value = stack.removeLast().value();
    }
    return value;
  }

  List<V> popAll(List<ClassDesc> types) {
    List<V> values = new ArrayList<>();
    for (ClassDesc type : types.reversed()) {
      values.addFirst(pop(TypeKind.from(type)));
    }
    return values;
  }

  /** Replaces {@code popped} slots by a primitive or a new object. */
  void replace(int popped, TypeKind result) {
    stack.subList(stack.size() - popped, stack.size()).clear();
    pushAny(result, meaning.plain());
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

  /**
   * Shows to {@link Meaning#pushedBy} the top of the stack, if an earlier frame did not have it.
   */
  @SuppressWarnings("ReferenceEquality") // Each push makes an operand of its own.
  void labelResult(Frame<V> earlier, Place place) {
    if (stack.isEmpty()) {
      return;
    }
    Operand<V> top = stack.getLast();
    for (Operand<V> old : earlier.stack) {
      if (old == top) {
        return;
      }
    }
    pushAny(top.kind(), meaning.pushedBy(place, pop(top.kind())));
  }

  /** Widens this frame to cover {@code other} too, and says whether that changed it. */
  boolean merge(Frame<V> other) {
    boolean changed = false;
    for (int i = 0; i < locals.size(); i++) {
      V merged = meaning.either(locals.get(i), other.locals.get(i));
      changed |= !merged.equals(locals.set(i, merged));
    }
    for (int i = 0; i < stack.size(); i++) {
      Operand<V> operand = stack.get(i);
      V merged = meaning.either(operand.value(), other.stack.get(i).value());
      changed |= !merged.equals(operand.value());
      stack.set(i, new Operand<>(operand.kind(), merged));
    }
    return changed;
  }
}
