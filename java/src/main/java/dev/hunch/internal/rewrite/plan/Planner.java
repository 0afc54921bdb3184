package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.buffer.chunk.Storage;
import dev.hunch.internal.rewrite.analyse.Analysis;
import dev.hunch.internal.rewrite.analyse.Findings;
import dev.hunch.internal.rewrite.analyse.Trace;
import dev.hunch.internal.rewrite.footprint.Access.Target;
import dev.hunch.internal.rewrite.footprint.Overlaps;
import dev.hunch.internal.rewrite.read.ClassFiles;
import dev.hunch.internal.rewrite.read.Declined;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Makes the plan for a body. The analysis assumes at first that the loop changes none of the
 * numbers and references that it reads. If the groups show that it does change some, the body is
 * analysed again without that assumption, until no more are found.
 */
public final class Planner {
  /**
   * A plan, and the conditions that a round must meet to use it.
   *
   * @param plan null if no iteration can run ahead; the assumptions then say why
   */
  public record Outcome(Assumptions assumptions, @Nullable Plan plan) {}

  private Planner() {}

  /**
   * Plans a copy. The objects of the round, which another thread may be changing, only guide the
   * choices; each round is checked against the assumptions.
   *
   * @param forced the storage that a forced protocol asks for, or null
   */
  public static Outcome plan(
      Object body,
      @Nullable Object items,
      long from,
      int count,
      BodyKind kind,
      ClassFiles files,
      @Nullable Storage forced)
      throws Declined {
    Set<Target> changing = new HashSet<>();
    boolean isBlock = !kind.isLoop();
    while (true) {
      Findings findings = Analysis.of(body, items, kind, files, changing);
      if (findings.obstacle() != null) {
        return new Outcome(Assumptions.refusing(findings.footprint(), findings.obstacle()), null);
      }
      List<Trace> traces = findings.call().reachedTraces();
      Overlaps overlaps = new Overlaps(findings.footprint(), isBlock);
      overlaps.begin(body, items, from, count);
      Groups groups =
          new Groups(findings.call(), traces, overlaps, findings.footprint(), isBlock, forced);
      if (!changing.addAll(groups.changing())) {
        Plan plan = new Plan(findings.call(), traces, groups, findings.footprint());
        return new Outcome(Assumptions.of(plan, Variant.PLANNED), plan);
      }
    }
  }
}
