package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.buffer.chunk.AccessLog;
import dev.hunch.internal.buffer.chunk.Ownable;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.rewrite.footprint.Access;
import dev.hunch.internal.rewrite.footprint.CallCheck;
import dev.hunch.internal.rewrite.footprint.FileAliases;
import dev.hunch.internal.rewrite.footprint.Members;
import dev.hunch.internal.rewrite.footprint.Overlaps;
import dev.hunch.internal.rewrite.footprint.Path;
import dev.hunch.internal.rewrite.footprint.Segments;
import dev.hunch.internal.rewrite.footprint.TargetNode;
import dev.hunch.internal.rewrite.plan.Assumptions.Family;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Checks a plan's {@link Assumptions} against the objects of one round, while no code of the loop
 * runs. One thread uses it at a time. It keeps none of the user's objects.
 */
public final class PlanCheck {
  private static final String UNBOUNDED =
      "the body writes an unbounded segment; reinterpret it with its true size";

  private final boolean writesInPlace;

  private final CallCheck guards;
  private final Overlaps overlaps;
  private final List<List<TargetNode>> writes = new ArrayList<>();
  private final List<List<TargetNode>> accesses = new ArrayList<>();
  private final List<Members> fixed = new ArrayList<>();
  private final List<Integer> combined;
  private final List<Integer> paged;
  private final Map<Group, List<TargetNode>> advancing = new LinkedHashMap<>();

  /**
   * What a check has found in a round that fits the assumptions.
   *
   * @param obstacle why the round still may not run ahead, or null
   * @param fixed the objects that {@link Group#fixed} numbers
   */
  @SuppressWarnings("ArrayRecordComponent") // The copies index it.
  public record Verdict(
      @Nullable String obstacle, @Nullable Object[] fixed, List<WriteFront> fronts) {}

  public PlanCheck(Assumptions assumptions) {
    this.writesInPlace = assumptions.writesInPlace();
    this.guards = new CallCheck(assumptions.footprint());
    this.overlaps = new Overlaps(assumptions.footprint(), assumptions.isBlock());
    for (Family family : assumptions.families()) {
      writes.add(overlaps.nodesOf(family.writes()));
      accesses.add(overlaps.nodesOf(family.all()));
    }
    this.combined = assumptions.combined();
    this.paged = assumptions.paged();
    for (Map.Entry<Group, List<Access>> group : assumptions.advancing().entrySet()) {
      advancing.put(group.getKey(), overlaps.nodesOf(group.getValue()));
    }
    for (Path path : assumptions.fixed()) {
      fixed.add(overlaps.membersOf(path));
    }
  }

  /** Checks a round. Returns null if the plan was made for other classes, or for other aliasing. */
  public @Nullable Verdict of(Object body, @Nullable Object items, long from, int count) {
    try {
      overlaps.begin(body, items, from, count);
      if (!guards.begin(body, items, from, count) || anyFamiliesMeet()) {
        return null;
      }
      @Nullable Object[] objects = new Object[fixed.size()];
      boolean isAmbiguous = false;
      boolean isOutOfReach = false;
      for (int i = 0; i < objects.length; i++) {
        isAmbiguous |= fixed.get(i).size() > 1;
        objects[i] = fixed.get(i).size() == 0 ? null : fixed.get(i).get(0);
        isOutOfReach |= objects[i] instanceof MemorySegment segment && !fitsInLog(segment);
      }
      for (int number : combined) {
        if (!Folds.canCombine(objects[number])) {
          return null;
        }
      }
      for (int number : paged) {
        if (Segments.mayBeFile(objects[number])) {
          return null;
        }
      }
      List<WriteFront> fronts = frontsOf(objects, from);
      return new Verdict(
          isAmbiguous ? Limits.UNCHECKED : isOutOfReach ? UNBOUNDED : obstacle(), objects, fronts);
    } finally {
      overlaps.end();
      guards.end();
    }
  }

  private List<WriteFront> frontsOf(@Nullable Object[] objects, long from) {
    List<WriteFront> fronts = new ArrayList<>(advancing.size());
    for (Map.Entry<Group, List<TargetNode>> entry : advancing.entrySet()) {
      Group group = entry.getKey();
      long address = Ownable.addressOf(objects[group.fixed]);
      fronts.add(new WriteFront(group.number, address, from, overlaps.writtenBy(entry.getValue())));
    }
    return fronts;
  }

  private static boolean fitsInLog(MemorySegment segment) {
    return segment.address() >= 0
        && segment.byteSize() < AccessLog.ADDRESS_LIMIT - segment.address();
  }

  private boolean anyFamiliesMeet() {
    for (int one = 0; one < writes.size(); one++) {
      for (int two = 0; two < accesses.size(); two++) {
        if (one != two && overlaps.meet(writes.get(one), accesses.get(two))) {
          return true;
        }
      }
    }
    return false;
  }

  private @Nullable String twinOf(TargetNode target) {
    String twin = null;
    for (int i = 0; twin == null && i < accesses.size(); i++) {
      twin = FileAliases.first(target, accesses.get(i));
    }
    return twin;
  }

  private @Nullable String obstacle() {
    String obstacle = guards.footprint.barrier;
    obstacle = obstacle != null ? obstacle : guards.whyEndless(/* copiesPoll= */ false);
    for (List<TargetNode> family : accesses) {
      for (int i = 0; obstacle == null && i < family.size(); i++) {
        obstacle = family.get(i).obstacle(/* mayWriteFiles= */ !writesInPlace);
        obstacle = obstacle != null ? obstacle : twinOf(family.get(i));
      }
    }
    // These come last, since the checks above may list more objects, and so cause a failure.
    obstacle = obstacle != null ? obstacle : guards.obstacle();
    return obstacle != null ? obstacle : overlaps.failure();
  }
}
