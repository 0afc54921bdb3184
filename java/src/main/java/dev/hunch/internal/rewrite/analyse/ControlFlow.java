package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Instruction;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.BranchInstruction;
import java.lang.classfile.instruction.ExceptionCatch;
import java.lang.classfile.instruction.IncrementInstruction;
import java.lang.classfile.instruction.LoadInstruction;
import java.lang.classfile.instruction.LookupSwitchInstruction;
import java.lang.classfile.instruction.ReturnInstruction;
import java.lang.classfile.instruction.StoreInstruction;
import java.lang.classfile.instruction.TableSwitchInstruction;
import java.lang.classfile.instruction.ThrowInstruction;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Finds a method's loops, and the order in which to visit its code. */
final class ControlFlow {
  /** The reachable positions, each after all its predecessors except those that jump back to it. */
  final List<Integer> order = new ArrayList<>();

  /** By the first position of each loop: the slots that it changes, and the type stored in each. */
  final Map<Integer, Map<Integer, TypeKind>> loops = new HashMap<>();

  private final MethodCode method;
  private final int[] rank;
  private final Map<Integer, List<Integer>> predecessors = new HashMap<>();

  ControlFlow(MethodCode method) throws Declined {
    this.method = method;
    this.rank = new int[method.elements().size()];
    sort();
    for (int position : order) {
      for (int from : predecessors.getOrDefault(position, List.of())) {
        if (goesBack(from, position)) {
          findLoop(position, from);
        }
      }
    }
  }

  boolean goesBack(int from, int to) {
    return rank[to] <= rank[from];
  }

  /** Where an exception from the element at a position may be caught. */
  List<Integer> handlersOf(int position) {
    CodeElement element = method.elements().get(position);
    List<ExceptionCatch> ranges = method.code().exceptionHandlers();
    if (ranges.isEmpty()
        || !(element instanceof Instruction)
        || element instanceof LoadInstruction
        || element instanceof StoreInstruction
        || element instanceof BranchInstruction) {
      return List.of();
    }
    List<Integer> handlers = new ArrayList<>();
    for (ExceptionCatch range : ranges) {
      if (method.positionOf(range.tryStart()) <= position
          && position < method.positionOf(range.tryEnd())) {
        handlers.add(method.positionOf(range.handler()));
      }
    }
    return handlers;
  }

  private List<Integer> successorsOf(int position) {
    List<Integer> successors = method.jumpsFrom(position);
    successors.addAll(handlersOf(position));
    boolean ends =
        method.elements().get(position) instanceof Instruction instruction
            && (instruction instanceof ReturnInstruction
                || instruction instanceof ThrowInstruction
                || instruction instanceof TableSwitchInstruction
                || instruction instanceof LookupSwitchInstruction
                || instruction.opcode() == Opcode.GOTO
                || instruction.opcode() == Opcode.GOTO_W);
    if (!ends && position + 1 < rank.length) {
      successors.add(position + 1);
    }
    return successors;
  }

  /** Sorts in reverse postorder. It does not recurse, since a path can have thousands of steps. */
  private void sort() {
    BitSet seen = new BitSet();
    Deque<Integer> path = new ArrayDeque<>();
    Deque<Iterator<Integer>> unvisited = new ArrayDeque<>();
    path.push(0);
    unvisited.push(successorsOf(0).iterator());
    seen.set(0);
    while (!path.isEmpty()) {
      if (!unvisited.element().hasNext()) {
        unvisited.pop();
        order.add(path.pop());
        continue;
      }
      int next = unvisited.element().next();
      predecessors.putIfAbsent(next, new ArrayList<>());
      Objects.requireNonNull(predecessors.get(next)).add(path.element());
      if (!seen.get(next)) {
        seen.set(next);
        path.push(next);
        unvisited.push(successorsOf(next).iterator());
      }
    }
    Collections.reverse(order);
    for (int i = 0; i < order.size(); i++) {
      rank[order.get(i)] = i;
    }
  }

  private void findLoop(int start, int end) throws Declined {
    Map<Integer, TypeKind> changed = loops.getOrDefault(start, new HashMap<>());
    loops.put(start, changed);
    BitSet inside = new BitSet();
    List<Integer> queue = new ArrayList<>(List.of(end));
    while (!queue.isEmpty()) {
      int position = queue.removeLast();
      if (inside.get(position)) {
        continue;
      }
      if (rank[position] < rank[start]) {
        throw new Declined("the loop at " + method.place(start) + " has two entries");
      }
      inside.set(position);
      CodeElement element = method.elements().get(position);
      if (element instanceof StoreInstruction store) {
        note(changed, store.slot(), store.typeKind());
      } else if (element instanceof IncrementInstruction increment) {
        note(changed, increment.slot(), TypeKind.INT);
      }
      if (position != start) {
        queue.addAll(predecessors.getOrDefault(position, List.of()));
      }
    }
  }

  /** A slot that holds values of several types counts as a reference, so no number is tracked. */
  private static void note(Map<Integer, TypeKind> changed, int slot, TypeKind kind) {
    changed.put(slot, changed.getOrDefault(slot, kind) == kind ? kind : TypeKind.REFERENCE);
  }
}
