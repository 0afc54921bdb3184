package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.analyse.Trace;
import dev.hunch.internal.rewrite.footprint.Path;
import org.jspecify.annotations.Nullable;

/**
 * A call on an object that another thread may replace and publish while an atomic block runs. The
 * new object's code may be code that was never analysed.
 *
 * @param canBeTested whether the block itself makes the call, so that its copy can test the class
 */
public record Replaceable(String description, boolean canBeTested) {

  /** Null unless a step makes such a call. */
  static @Nullable Replaceable at(Step step) {
    Path path =
        step.replaceableArgument != null ? step.replaceableArgument : step.replaceableReceiver;
    if (path == null) {
      return null;
    }
    return new Replaceable(
        step.where()
            + " calls "
            + path
            + ", which another thread may replace with an object of another class; keep it in a"
            + " final field, or declare it with a final class",
        step.replaceableArgument == null && !step.callsHunch);
  }

  /** One such call in a block, if possible one that cannot be tested; null if there is none. */
  public static @Nullable Replaceable in(Step call) {
    Replaceable found = null;
    for (Trace trace : call.reachedTraces()) {
      for (Step step : trace.steps()) {
        Replaceable next = at(step);
        found = next != null && (found == null || found.canBeTested) ? next : found;
      }
    }
    return found;
  }
}
