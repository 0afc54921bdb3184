package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.analyse.Step.Callee;
import dev.hunch.internal.rewrite.analyse.Step.Touch;
import dev.hunch.internal.rewrite.analyse.Trace;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Tells whether an iteration may read a set of touches after it has written that set. */
final class Rereads {
  private final Set<Touch> touches;

  // The methods that read the set, and those that write it, directly or through their calls.
  private final Set<Trace> readers = new HashSet<>();
  private final Set<Trace> writers = new HashSet<>();

  private Rereads(List<Touch> touches) {
    this.touches = new HashSet<>(touches);
  }

  static boolean arePossible(List<Touch> touches, List<Trace> traces) {
    Rereads rereads = new Rereads(touches);
    for (boolean grew = true; grew; ) {
      grew = false;
      for (Trace trace : traces.reversed()) {
        for (Step step : trace.steps()) {
          grew |= rereads.reads(step) && rereads.readers.add(trace);
          grew |= rereads.writes(step) && rereads.writers.add(trace);
        }
      }
    }
    boolean any = false;
    for (Trace trace : traces) {
      any |= rereads.arePossibleIn(trace);
    }
    return any;
  }

  private boolean arePossibleIn(Trace trace) {
    int firstAfterWrite = Integer.MAX_VALUE;
    // The steps are in the order of their positions.
    int lastRead = -1;
    for (Step step : trace.steps()) {
      int position = Objects.requireNonNull(step.place).position();
      lastRead = reads(step) ? position : lastRead;
      if (writes(step) && firstAfterWrite == Integer.MAX_VALUE) {
        firstAfterWrite = firstAfter(position, trace.method);
      }
    }
    return lastRead >= firstAfterWrite;
  }

  /** The lowest position that may run after this one. Handlers do not count, as a copy has none. */
  private static int firstAfter(int position, MethodCode method) {
    int first = position + 1;
    for (int at = method.elements().size() - 1; at >= first; at--) {
      first = Math.min(first, method.loopStart(at));
    }
    return first;
  }

  private boolean reads(Step step) {
    return touches.contains(step.reads) || calls(step, readers);
  }

  private boolean writes(Step step) {
    return touches.contains(step.writes) || calls(step, writers);
  }

  private static boolean calls(Step step, Set<Trace> traces) {
    boolean any = false;
    for (Callee callee : step.callees) {
      any |= traces.contains(callee.code());
    }
    return any;
  }
}
