package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.rewrite.footprint.Counter;
import dev.hunch.internal.rewrite.footprint.Footprint;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.classfile.TypeKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A loop inside a body, and what its trips hand on to each other in locals. */
final class InnerLoop {
  private final Place start;
  private final List<Counter> counters = new ArrayList<>();
  private final Map<Integer, Counter> counterIn = new HashMap<>();

  /** The references that have come round, by slot. */
  private final Map<Integer, Value> carried = new HashMap<>();

  private boolean comesRound;

  /**
   * @param changed the kind of value that the loop stores in each slot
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
    comesRound = false;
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

  /**
   * Takes the state at the end of a trip, and says whether it holds a reference not seen before.
   */
  boolean comeRound(State state) {
    comesRound = true;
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

  void describeIn(Footprint footprint) {
    if (comesRound) {
      // The line number follows the label.
      footprint.loops.add(new Footprint.Loop(counters, start.method().place(start.position() + 1)));
    }
  }
}
