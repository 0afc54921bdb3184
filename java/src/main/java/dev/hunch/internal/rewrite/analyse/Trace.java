package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.rewrite.footprint.Footprint;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What the instructions of one method do when it is called with one list of arguments. */
public final class Trace {
  public final MethodCode method;

  /** What the method does itself, and through the methods that it calls. */
  Footprint found = new Footprint();

  /** What it returns; null if it never does. */
  @Nullable Value result;

  final BitSet reached = new BitSet();
  final Map<Integer, Step> steps = new TreeMap<>();

  Trace(MethodCode method) {
    this.method = method;
  }

  void restart() {
    found = new Footprint();
    result = null;
    reached.clear();
    steps.clear();
  }

  /** The reachable positions: not those after a barrier, or in a branch that constants rule out. */
  public BitSet reached() {
    return reached;
  }

  /** Whether it makes a call that is part of a recursion. Each recursion has such a method. */
  public boolean recurses() {
    return found.recurses;
  }

  /** The step at a position; null for an instruction that involves no object. */
  public @Nullable Step stepAt(int position) {
    return steps.get(position);
  }

  public Collection<Step> steps() {
    return steps.values();
  }

  /** The method's own loops and recursions that may or may not end, depending on the data. */
  public List<Footprint.Loop> loops() {
    return found.loops;
  }
}
