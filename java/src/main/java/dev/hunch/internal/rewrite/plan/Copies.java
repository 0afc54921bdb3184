package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.analyse.Trace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the traces to write copies of. The analysis has a trace for each list of arguments that a
 * method is called with, and those whose copies would have the same code share one.
 */
public final class Copies {
  /** The changes that a kind of copy makes, other than to barriers and calls. */
  public interface Changes {
    /** Adds values that are equal for two steps of one instruction only if they change alike. */
    void describe(Step step, List<@Nullable Object> code);
  }

  private final Dispatches dispatches;

  /** For each trace that is copied, the first trace whose copy would have the same code. */
  private final Map<Trace, Trace> representatives = new HashMap<>();

  public Copies(Dispatches dispatches, Changes changes) {
    this.dispatches = dispatches;
    int known;
    do {
      known = all().size();
      findRepresentatives(changes);
    } while (all().size() > known);
  }

  /** Groups the traces by their code, and by the current representatives of their callees. */
  private void findRepresentatives(Changes changes) {
    Map<List<@Nullable Object>, Trace> byCode = new HashMap<>();
    Map<Trace, Trace> found = new HashMap<>();
    for (Trace trace : dispatches.copied) {
      List<@Nullable Object> code = codeOf(trace, changes);
      byCode.putIfAbsent(code, trace);
      found.put(trace, Objects.requireNonNull(byCode.get(code)));
    }
    representatives.putAll(found);
  }

  private List<@Nullable Object> codeOf(Trace trace, Changes changes) {
    List<@Nullable Object> code =
        new ArrayList<>(List.of(trace.method, trace.reached(), trace.recurses()));
    for (Step step : trace.steps()) {
      code.add(dispatches.barrierAt(step));
      code.add(step.field);
      changes.describe(step, code);
      for (Case each : dispatches.casesOf(step)) {
        code.add(
            Arrays.asList(
                each.receiver(),
                each.barrier(),
                each.copy() == null,
                representatives.get(each.copy())));
      }
    }
    return code;
  }

  public Set<Trace> all() {
    Set<Trace> distinct = new LinkedHashSet<>();
    for (Trace trace : representatives.isEmpty() ? List.<Trace>of() : dispatches.copied) {
      distinct.add(serving(trace));
    }
    return distinct;
  }

  /** The one of {@link #all} that serves a trace. */
  public Trace serving(Trace trace) {
    return Objects.requireNonNull(representatives.get(trace));
  }
}
