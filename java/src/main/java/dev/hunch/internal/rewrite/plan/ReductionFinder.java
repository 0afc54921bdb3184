package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.analyse.Trace;
import dev.hunch.internal.rewrite.flow.Producers;
import dev.hunch.internal.rewrite.footprint.Access;
import dev.hunch.internal.rewrite.footprint.Overlaps;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Instruction;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.ArrayLoadInstruction;
import java.lang.classfile.instruction.ConstantInstruction;
import java.lang.classfile.instruction.ConvertInstruction;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.IncrementInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.LoadInstruction;
import java.lang.classfile.instruction.OperatorInstruction;
import java.lang.classfile.instruction.ReturnInstruction;
import java.lang.classfile.instruction.StackInstruction;
import java.lang.classfile.instruction.StoreInstruction;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides whether one store is the end of a {@link Reduction}. */
final class ReductionFinder {
  /** The operators that cannot throw, and take two operands of one type. */
  private static final Set<String> OPERATORS = Set.of("ADD", "SUB", "MUL", "AND", "OR", "XOR");

  /**
   * The classes with {@code min} and {@code max}. Scala's methods call Java's, but have a receiver
   * on the stack below their operands.
   */
  private static final Set<String> MIN_AND_MAX = Set.of("java/lang/Math", "scala/math/package$");

  private final Trace trace;
  private final MethodCode method;
  private final Producers producers;
  private final CellAccess store;
  private final int end;

  /** The first position that the update depends on. */
  private int start;

  // The locals and memory that must not change between that position and the store.
  private final BitSet locals = new BitSet();
  private final List<Step.Touch> loads = new ArrayList<>();

  private ReductionFinder(Trace trace, Producers producers, CellAccess store) {
    this.trace = trace;
    this.method = trace.method;
    this.producers = producers;
    this.store = store;
    this.end = store.place().position();
  }

  static @Nullable Reduction endingIn(CellAccess store, Trace trace, Producers producers) {
    return new ReductionFinder(trace, producers, store).find();
  }

  private @Nullable Reduction find() {
    int operator = leavesUnusedResult() ? end - 2 : end - 1;
    while (operator > 0
        && (at(operator) instanceof ConvertInstruction || !(at(operator) instanceof Instruction))) {
      operator--;
    }
    TypeKind operand = operandOf(at(operator));
    if (operand == null || isNotSelfContained(operator)) {
      return null;
    }
    Reduction left = through(operator, operand, true);
    return left != null ? left : through(operator, operand, false);
  }

  /**
   * Whether the stored value is duplicated and never used, as ECJ does if a lambda is one
   * assignment, and javac if that has a record pattern.
   */
  private boolean leavesUnusedResult() {
    // javac first moves the duplicate into a local.
    int after = at(end + 1) instanceof StoreInstruction ? end + 2 : end + 1;
    while (after + 1 < method.elements().size() && !(at(after) instanceof Instruction)) {
      after++;
    }
    return at(end - 1) instanceof StackInstruction duplicate
        && duplicate.opcode().name().startsWith("DUP")
        && at(after) instanceof Instruction next
        && next.opcode() == Opcode.RETURN;
  }

  private static @Nullable TypeKind operandOf(CodeElement element) {
    if (element instanceof OperatorInstruction operator) {
      Opcode opcode = operator.opcode();
      boolean divides = opcode == Opcode.DDIV || opcode == Opcode.FDIV;
      return divides || OPERATORS.contains(opcode.name().substring(1)) ? operator.typeKind() : null;
    }
    return element instanceof InvokeInstruction call
            && MIN_AND_MAX.contains(call.owner().asInternalName())
            && (call.name().equalsString("min") || call.name().equalsString("max"))
        ? TypeKind.from(call.typeSymbol().returnType())
        : null;
  }

  private @Nullable Reduction through(int operator, TypeKind operand, boolean cellIsLeft) {
    List<Integer> widenings = new ArrayList<>();
    int user = operator;
    int producer = producers.before(operator).get(cellIsLeft ? operand.slotSize() : 0);
    while (producer >= 0
        && producer < user
        && at(producer) instanceof ConvertInstruction widening) {
      if (!hasOneUse(producer, widening.toType(), user)) {
        return null;
      }
      widenings.addFirst(producer);
      user = producer;
      producer = producers.before(producer).getFirst();
    }
    if (producer >= 0 && producer < user && at(producer) instanceof LoadInstruction local) {
      int stored = onlyStoreFor(producer, local.slot());
      if (stored < 0 || !hasOneUse(producer, local.typeKind(), user)) {
        return null;
      }
      user = stored;
      producer = producers.before(stored).getFirst();
    }
    Step step = producer < 0 || producer >= user ? null : trace.stepAt(producer);
    CellAccess load = step == null ? null : CellAccess.of(step, producers);
    if (load == null || load.stores() || !hasOneUse(producer, load.kind(), user)) {
      return null;
    }
    locals.clear();
    loads.clear();
    loads.add(load.step().reads);
    start = producer;
    // The load itself must run exactly once for each store.
    return isSameCell(load)
            && !isNotSelfContained(producer)
            && !isNotSelfContained(start)
            && changesNothing()
        ? new Reduction(load, widenings, operator, operand, cellIsLeft, store)
        : null;
  }

  /**
   * Returns the position that stores the local which is loaded at {@code use}, if no other load
   * sees that value; otherwise a negative number. Kotlin passes the old value of {@code n++}
   * through a local.
   */
  private int onlyStoreFor(int use, int slot) {
    int stored = use - 1;
    while (stored >= 0 && slotOf(at(stored)) != slot) {
      stored--;
    }
    if (stored < 0 || !(at(stored) instanceof StoreInstruction)) {
      return -1;
    }
    BitSet seen = new BitSet();
    List<Integer> later = new ArrayList<>(List.of(use + 1));
    for (int position = stored; position < use; position++) {
      later.addAll(method.jumpsFrom(position));
    }
    while (!later.isEmpty()) {
      int position = later.removeLast();
      if (position < method.elements().size() && !seen.get(position)) {
        seen.set(position);
        if (slotOf(at(position)) != slot) {
          later.add(position + 1);
          later.addAll(method.jumpsFrom(position));
        } else if (!(at(position) instanceof StoreInstruction)) {
          return -1;
        }
      }
    }
    return stored;
  }

  /** The local that an instruction uses; otherwise a negative number. */
  private static int slotOf(CodeElement element) {
    if (element instanceof LoadInstruction load) {
      return load.slot();
    }
    if (element instanceof StoreInstruction store) {
      return store.slot();
    }
    return element instanceof IncrementInstruction increment ? increment.slot() : -1;
  }

  /**
   * Whether a value is never duplicated between its producer and its user, and so has no other use.
   */
  private boolean hasOneUse(int producer, TypeKind kind, int user) {
    for (int position = producer + 1; position <= user; position++) {
      if (producers.holders(producer, position) > kind.slotSize()) {
        return false;
      }
    }
    return true;
  }

  private boolean isSameCell(CellAccess load) {
    boolean isAlike =
        load.form() == store.form()
            && load.type().equals(store.type())
            && load.address().equals(store.address())
            && Objects.equals(load.field(), store.field());
    return isAlike
        && (sharesOperands(load)
            || haveSameOperands(
                load.place().position(), end, store.kind().slotSize(), load.addressSlots()));
  }

  /**
   * Whether the load takes a duplicate of the store's operands, as in {@code a[c ? j : k] += v}.
   */
  private boolean sharesOperands(CellAccess load) {
    int first = load.place().position();
    int slots = load.addressSlots();
    if (slots == 0
        || slots > 2
        || !(at(first - 1) instanceof Instruction before)
        || before.opcode() != (slots == 1 ? Opcode.DUP : Opcode.DUP2)) {
      return false;
    }
    int last = leavesUnusedResult() ? end - 1 : end;
    for (int position = first; position < last; position++) {
      if (at(position) instanceof StackInstruction shuffle
          && (shuffle.opcode() == Opcode.SWAP || shuffle.opcode().name().contains("_X"))) {
        return false;
      }
    }
    return producers.before(first).size() - slots
        == producers.before(last).size() - store.kind().slotSize();
  }

  private boolean haveSameOperands(int one, int two, int skipped, int slots) {
    List<Integer> first = producers.before(one);
    List<Integer> second = producers.before(two);
    for (int slot = 0; slot < slots; slot++) {
      if (!areEqual(first.get(slot), second.get(skipped + slot))) {
        return false;
      }
    }
    return true;
  }

  /** Whether two instructions push one value, provided that {@link #changesNothing}. */
  private boolean areEqual(int one, int two) {
    if (one < 0 || two < 0 || one >= end || two >= end) {
      return false;
    }
    if (one == two) {
      return true;
    }
    start = Math.min(start, Math.min(one, two));
    if (!(at(one) instanceof Instruction first
        && at(two) instanceof Instruction second
        && first.opcode() == second.opcode())) {
      return false;
    }
    if (first instanceof LoadInstruction load) {
      locals.set(load.slot());
      return load.slot() == ((LoadInstruction) second).slot();
    }
    if (first instanceof ConstantInstruction constant) {
      return constant.constantValue().equals(((ConstantInstruction) second).constantValue());
    }
    Step step = trace.stepAt(one);
    if (step != null) {
      loads.add(step.reads);
    }
    int slots = slotsTakenByBoth(first, second, step);
    return slots >= 0 && haveSameOperands(one, two, 0, slots);
  }

  /**
   * The operand slots that two instructions pop, if they compute the same function of their
   * operands and of memory; otherwise a negative number.
   */
  private int slotsTakenByBoth(Instruction first, Instruction second, @Nullable Step step) {
    if (first instanceof FieldInstruction field) {
      int slots = field.opcode() == Opcode.GETFIELD ? 1 : 0;
      return field.field().equals(((FieldInstruction) second).field()) ? slots : -1;
    }
    if (first instanceof InvokeInstruction call) {
      CellAccess load = step == null ? null : CellAccess.of(step, producers);
      return load != null && call.method().equals(((InvokeInstruction) second).method())
          ? load.addressSlots()
          : -1;
    }
    if (first instanceof OperatorInstruction operator) {
      int size = operator.typeKind().slotSize();
      String name = operator.opcode().name();
      return name.endsWith("NEG") || operator.opcode() == Opcode.ARRAYLENGTH
          ? size
          : size + (name.contains("SH") ? 1 : size);
    }
    if (first instanceof ConvertInstruction conversion) {
      return conversion.fromType().slotSize();
    }
    return first instanceof ArrayLoadInstruction ? 2 : first.opcode() == Opcode.CHECKCAST ? 1 : -1;
  }

  /** Whether the code from a position to the store can be entered or left midway. */
  private boolean isNotSelfContained(int first) {
    for (int position = 0; position < method.elements().size(); position++) {
      boolean fromInside = first < position && position < end;
      if (fromInside && at(position) instanceof ReturnInstruction) {
        return true;
      }
      for (int target : method.jumpsFrom(position)) {
        boolean toInside = first < target && target <= end;
        if (fromInside != toInside) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean changesNothing() {
    for (int position = start; position < end; position++) {
      CodeElement element = at(position);
      Step step = trace.stepAt(position);
      if ((element instanceof StoreInstruction local && locals.get(local.slot()))
          || (element instanceof IncrementInstruction counter && locals.get(counter.slot()))
          || (step != null && mayWriteLoads(step))) {
        return false;
      }
    }
    return true;
  }

  private boolean mayWriteLoads(Step call) {
    List<Step> steps = new ArrayList<>(List.of(call));
    for (Trace callee : call.reachedTraces()) {
      steps.addAll(callee.steps());
    }
    for (Step step : steps) {
      for (Step.Touch load : loads) {
        if (mayMeet(step.writes, load)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean mayMeet(Step.Touch write, Step.Touch load) {
    for (Access written : write.shared) {
      for (Access read : load.shared) {
        if (Overlaps.areComparable(written.target(), read.target())) {
          return true;
        }
      }
    }
    return !Collections.disjoint(write.own, load.own);
  }

  private CodeElement at(int position) {
    return method.elements().get(position);
  }
}
