package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.analyse.Trace;
import dev.hunch.internal.rewrite.read.Declined;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How a body is to be rewritten, for objects that overlap as those of one round did. */
public final class Plan {
  /** The call of the body. */
  public final Step call;

  public final Groups groups;
  public final Dispatches dispatches;

  /** For each trace that is copied, the first whose copy would be the same code. */
  private final Map<Trace, Trace> twins = new HashMap<>();

  Plan(Step call, List<Trace> traces, Groups groups) throws Declined {
    this.call = call;
    this.groups = groups;
    this.dispatches = new Dispatches(call, traces, groups);
    int known;
    do {
      known = copies().size();
      findTwins();
    } while (copies().size() > known);
  }

  /** Tells traces apart by their code, and by the twins of their callees as last found. */
  private void findTwins() {
    Map<List<@Nullable Object>, Trace> byCode = new HashMap<>();
    Map<Trace, Trace> found = new HashMap<>();
    for (Trace trace : dispatches.copied) {
      List<@Nullable Object> code = codeOf(trace);
      byCode.putIfAbsent(code, trace);
      found.put(trace, Objects.requireNonNull(byCode.get(code)));
    }
    twins.putAll(found);
  }

  private List<@Nullable Object> codeOf(Trace trace) {
    List<@Nullable Object> code =
        new ArrayList<>(List.of(trace.method, trace.reached(), trace.recurses()));
    for (Step step : trace.steps()) {
      code.add(dispatches.barrierAt(step));
      code.add(groups.of(step.reads));
      code.add(groups.of(step.writes));
      code.add(groups.reductionAt(step) != null);
      code.add(step.handle == null ? null : step.handle.handle());
      for (Case each : dispatches.casesOf(step)) {
        code.add(
            Arrays.asList(
                each.receiver(), each.barrier(), each.copy() == null, twins.get(each.copy())));
      }
    }
    return code;
  }

  /** The traces to write copies of. */
  public Set<Trace> copies() {
    Set<Trace> distinct = new LinkedHashSet<>();
    for (Trace trace : twins.isEmpty() ? List.<Trace>of() : dispatches.copied) {
      distinct.add(copyFor(trace));
    }
    return distinct;
  }

  /** The one of {@link #copies} that serves a trace. */
  public Trace copyFor(Trace trace) {
    return Objects.requireNonNull(twins.get(trace));
  }
}
