package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.rewrite.footprint.Counter;
import dev.hunch.internal.rewrite.footprint.Footprint;
import dev.hunch.internal.rewrite.footprint.Term;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.classfile.TypeKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Tracks the locals that a loop inside a body carries from one trip to the next. */
final class InnerLoop {
  /**
   * The initial value of an extra local that every method is given. It acts as an iterator that
   * each call of an accessor advances. Accessors poll, so a loop that advances it on every trip can
   * be stopped, and need not be shown to end.
   */
  static final Value POLLS = Value.of(new Source.Fresh(null, Iterator.class));

  private final Place start;
  private final List<Counter> counters = new ArrayList<>();
  private final Map<Integer, Counter> counterIn = new HashMap<>();

  /** The references that have reached the back edge, by slot. */
  private final Map<Integer, Value> carried = new HashMap<>();

  /** The iterators that every trip so far has advanced, by slot, with their terms on entry. */
  private final Map<Integer, Term> advanced = new HashMap<>();

  /**
   * The operands of an enclosing expression, such as a switch that goes on after a failed guard.
   */
  private List<Value> operands = List.of();

  private boolean repeats;

  /**
   * Creates a counter for each integer local that the loop changes.
   *
   * @param changed the type of value that the loop stores in each slot
   */
  InnerLoop(Place start, Map<Integer, TypeKind> changed) {
    this.start = start;
    for (Map.Entry<Integer, TypeKind> slot : changed.entrySet()) {
      if (slot.getValue() == TypeKind.INT || slot.getValue() == TypeKind.LONG) {
        Counter counter = new Counter(slot.getValue() == TypeKind.LONG, counters);
        counters.add(counter);
        counterIn.put(slot.getKey(), counter);
      } else {
        carried.put(slot.getKey(), Value.NONE);
      }
    }
  }

  /** Turns the state on entry into that at the start of any trip. */
  void enter(State state) {
    repeats = false;
    operands = state.operands();
    advanced.clear();
    for (int slot = 0; slot < state.locals.length; slot++) {
      if (isIterator(state.locals[slot]) && !carried.containsKey(slot)) {
        advanced.put(slot, state.locals[slot].term());
      }
    }
    for (Map.Entry<Integer, Counter> slot : counterIn.entrySet()) {
      Counter counter = slot.getValue();
      counter.start = state.locals[slot.getKey()].term();
      counter.next = null;
      state.locals[slot.getKey()] = Value.of(counter);
    }
    for (Map.Entry<Integer, Value> slot : carried.entrySet()) {
      state.locals[slot.getKey()] = slot.getValue().or(state.locals[slot.getKey()]);
    }
  }

  /** Merges the state at the end of a trip, and returns whether it holds a new reference. */
  boolean takeBackEdge(State state) throws Declined {
    if (!state.operands().equals(operands)) {
      throw new Declined("the loop at " + start + " keeps a variable on the operand stack");
    }
    repeats = true;
    for (int slot : List.copyOf(advanced.keySet())) {
      if (!isPast(state.locals[slot].term(), Objects.requireNonNull(advanced.get(slot)))) {
        advanced.remove(slot);
      }
    }
    for (Map.Entry<Integer, Counter> slot : counterIn.entrySet()) {
      Counter counter = slot.getValue();
      Value next = state.locals[slot.getKey()];
      counter.next = (counter.next == null ? next : next.or(Value.of(counter.next))).term();
    }
    boolean grew = false;
    for (Map.Entry<Integer, Value> slot : carried.entrySet()) {
      Value before = slot.getValue();
      slot.setValue(before.or(state.locals[slot.getKey()]));
      grew |= !slot.getValue().equals(before);
    }
    return grew;
  }

  /**
   * Counts a call of {@code next} in the iterator's term, which a reference does not otherwise use.
   */
  static void noteAdvance(State state, int slot) {
    Value local = state.locals[slot];
    if (isIterator(local)) {
      state.locals[slot] = new Value(local.term().plus(Term.Range.ONE), local.sources());
    }
  }

  /** Whether a local iterates over a shared collection, which cannot grow while the loop runs. */
  private static boolean isIterator(Value local) {
    for (Source source : local.sources()) {
      if (!(source instanceof Source.Fresh fresh && fresh.type() == Iterator.class)) {
        return false;
      }
    }
    return !local.sources().isEmpty();
  }

  private static boolean isPast(Term now, Term before) {
    if (!(now instanceof Term.Binary term)) {
      return false;
    }
    return term.operator() == Term.Operator.ADD
        ? term.left().equals(before) || isPast(term.left(), before)
        : isPast(term.left(), before) && isPast(term.right(), before);
  }

  void describeIn(Footprint footprint) {
    if (repeats && advanced.isEmpty()) {
      // The line number follows the label.
      footprint.loops.add(
          new Footprint.Loop(counters, start.method().place(start.position() + 1) + " has a loop"));
    }
  }
}
