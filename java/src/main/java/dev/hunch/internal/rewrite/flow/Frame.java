package dev.hunch.internal.rewrite.flow;

import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The locals and the operand stack at one point, slot by slot: a long or a double takes two. Each
 * holds the {@link Producers} of its value.
 */
record Frame(List<Set<Integer>> locals, List<Operand> stack) {
  private static final Set<Integer> UNKNOWN = Set.of(Producers.SEVERAL);

  record Operand(TypeKind kind, Set<Integer> value) {}

  static Frame atEntry(MethodCode method) {
    List<Set<Integer>> locals =
        new ArrayList<>(Collections.nCopies(method.code().maxLocals(), UNKNOWN));
    List<ClassDesc> types = method.staticType().parameterList();
    for (int i = 0, slot = 0; i < types.size(); slot += TypeKind.from(types.get(i++)).slotSize()) {
      locals.set(
          slot, types.get(i).isPrimitive() ? UNKNOWN : Set.of(Producers.FIRST_PARAMETER - i));
    }
    return new Frame(locals, new ArrayList<>());
  }

  Frame copy() {
    return new Frame(new ArrayList<>(locals), new ArrayList<>(stack));
  }

  Frame inHandler() {
    Frame handler = copy();
    handler.replace(stack.size(), TypeKind.REFERENCE);
    return handler;
  }

  private void push(TypeKind kind, Set<Integer> value) {
    stack.addAll(Collections.nCopies(kind.slotSize(), new Operand(kind, value)));
  }

  Set<Integer> pop(TypeKind kind) {
    Set<Integer> value = UNKNOWN;
    for (int slot = 0; slot < kind.slotSize(); slot++) {
      value = stack.removeLast().value();
    }
    return value;
  }

  /** Replaces {@code popped} slots by a new value. */
  void replace(int popped, TypeKind result) {
    stack.subList(stack.size() - popped, stack.size()).clear();
    push(result, UNKNOWN);
  }

  void shuffle(Opcode opcode) {
    StackShuffle.apply(opcode, stack);
  }

  /** Records a position as the producer of the top operand, if its instruction has pushed that. */
  @SuppressWarnings("ReferenceEquality") // Each push makes an operand of its own.
  void labelResult(Frame earlier, int position) {
    if (stack.isEmpty()) {
      return;
    }
    Operand top = stack.getLast();
    for (Operand old : earlier.stack) {
      if (old == top) {
        return;
      }
    }
    pop(top.kind());
    push(top.kind(), Set.of(position));
  }

  /** Widens this frame to cover {@code other} too, and says whether that changed it. */
  boolean merge(Frame other) {
    boolean changed = false;
    for (int i = 0; i < locals.size(); i++) {
      Set<Integer> merged = union(locals.get(i), other.locals.get(i));
      changed |= !merged.equals(locals.set(i, merged));
    }
    for (int i = 0; i < stack.size(); i++) {
      Operand operand = stack.get(i);
      Set<Integer> merged = union(operand.value(), other.stack.get(i).value());
      changed |= !merged.equals(operand.value());
      stack.set(i, new Operand(operand.kind(), merged));
    }
    return changed;
  }

  private static Set<Integer> union(Set<Integer> one, Set<Integer> other) {
    if (one.containsAll(other)) {
      return one;
    }
    Set<Integer> both = new HashSet<>(one);
    both.addAll(other);
    return both;
  }
}
