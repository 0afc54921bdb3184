package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.rewrite.flow.StackShuffle;
import dev.hunch.internal.rewrite.footprint.Counter;
import dev.hunch.internal.rewrite.footprint.Term;
import dev.hunch.internal.rewrite.footprint.Term.Binary;
import dev.hunch.internal.rewrite.footprint.Term.Operator;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The symbolic locals and operand stack at one point. A long or a double takes two slots. */
final class State {
  final Value[] locals;
  private final List<Value> stack;

  private State(Value[] locals, List<Value> stack) {
    this.locals = locals;
    this.stack = stack;
  }

  static State atEntry(MethodCode method, List<Value> arguments) {
    Value[] locals = new Value[method.code().maxLocals() + 1];
    Arrays.fill(locals, Value.NONE);
    locals[locals.length - 1] = InnerLoop.POLLS;
    int slot = 0;
    for (int i = 0; i < arguments.size(); i++) {
      locals[slot] = arguments.get(i);
      slot += TypeKind.from(method.staticType().parameterType(i)).slotSize();
    }
    return new State(locals, new ArrayList<>());
  }

  State copy() {
    return new State(locals.clone(), new ArrayList<>(stack));
  }

  State inHandler(Value caught) {
    return new State(locals.clone(), new ArrayList<>(List.of(caught)));
  }

  List<Value> operands() {
    return List.copyOf(stack);
  }

  void push(TypeKind kind, Value value) {
    for (int slot = 0; slot < kind.slotSize(); slot++) {
      stack.add(value);
    }
  }

  Value pop(TypeKind kind) {
    Value value = Value.NONE;
    for (int slot = 0; slot < kind.slotSize(); slot++) {
      value = stack.removeLast();
    }
    return value;
  }

  List<Value> popAll(List<ClassDesc> types) {
    List<Value> values = new ArrayList<>();
    for (int i = types.size() - 1; i >= 0; i--) {
      values.addFirst(pop(TypeKind.from(types.get(i))));
    }
    return values;
  }

  void shuffle(Opcode opcode) {
    StackShuffle.apply(opcode, stack);
  }

  /** Widens this state to cover {@code other} too. */
  void merge(State other) {
    for (int i = 0; i < locals.length; i++) {
      locals[i] = locals[i].or(other.locals[i]);
    }
    for (int i = 0; i < stack.size(); i++) {
      stack.set(i, stack.get(i).or(other.stack.get(i)));
    }
  }

  /**
   * Narrows the locals by the outcome of a comparison. Only a counter is narrowed, because it
   * stands for one value, while other terms only describe a range.
   *
   * @param test {@code AT_MOST} or {@code AT_LEAST}
   */
  void narrow(Term tested, Operator test, Term limit) {
    Term bare = tested.untested();
    if (!(bare instanceof Counter) && steppedCounter(bare) == null) {
      return;
    }
    for (int slot = 0; slot < locals.length; slot++) {
      Term local = locals[slot].term();
      Term narrowed = narrowed(local, bare, test, limit);
      if (narrowed != null) {
        locals[slot] = Value.of(narrowed);
      }
    }
  }

  /**
   * Bounds the other counters of a loop, such as {@code at} in {@code a[at++]}, once one counter is
   * known to be within a limit. The tested counter is bounded in this way too, since with a stride
   * above one it may stop short of the limit.
   */
  void narrowSiblings(Term tested, Term limit) {
    for (int slot = 0; slot < locals.length; slot++) {
      Term local = locals[slot].term();
      if (tested.untested() instanceof Counter leader
          && local.untested() instanceof Counter follower
          && leader.siblings.contains(follower)) {
        locals[slot] =
            Value.of(
                Term.of(Operator.AT_MOST, true, local, new Term.Reach(follower, leader, limit)));
      }
    }
  }

  private static @Nullable Term narrowed(Term local, Term tested, Operator test, Term limit) {
    Term bare = local.untested();
    if (bare.equals(tested)) {
      return Term.of(test, true, local, limit);
    }
    // As in "k++ < n", where the local has already been incremented.
    if (tested.equals(steppedCounter(local)) && local instanceof Binary step) {
      return Term.of(
          step.operator(), step.isLong(), Term.of(test, true, step.left(), limit), step.right());
    }
    return null;
  }

  /** The counter in a term of the form counter plus or minus an invariant; otherwise null. */
  private static @Nullable Counter steppedCounter(Term term) {
    return term instanceof Binary step
            && (step.operator() == Operator.ADD || step.operator() == Operator.SUBTRACT)
            && step.right().isInvariant()
            && step.left().untested() instanceof Counter counter
        ? counter
        : null;
  }
}
