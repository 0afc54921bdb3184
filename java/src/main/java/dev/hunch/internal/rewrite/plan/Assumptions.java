package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.buffer.chunk.AccessSite;
import dev.hunch.internal.buffer.chunk.Storage;
import dev.hunch.internal.rewrite.analyse.Step.Touch;
import dev.hunch.internal.rewrite.footprint.Access;
import dev.hunch.internal.rewrite.footprint.Footprint;
import dev.hunch.internal.rewrite.footprint.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The conditions that a round must meet to use a plan. They hold none of the user's objects.
 *
 * @param footprint the classes of receivers, the loops that have no polls, and any obstacle
 * @param families sets of accesses such that no write of one overlaps an access of another
 * @param fixed as {@link Groups#fixed}
 * @param combined the numbers of the fixed objects that must pass {@link Folds#canCombine}
 * @param paged the numbers of the fixed objects that are kept in pages, and so must not be files
 * @param advancing the groups that have {@link Group#advances} set, with their writes
 * @param allowsOriginal whether the caller may run the unchanged body while workers run the copies.
 *     That needs a body with no barrier and no deferred effect, which writes no reference that the
 *     loop reads.
 * @param writesInPlace whether threads own ranges of memory, and write them in place
 * @param isBlock as {@link Groups#isBlock}
 */
public record Assumptions(
    Footprint footprint,
    List<Family> families,
    List<Path> fixed,
    List<Integer> combined,
    List<Integer> paged,
    Map<Group, List<Access>> advancing,
    boolean allowsOriginal,
    boolean writesInPlace,
    boolean isBlock) {
  /**
   * A set of accesses that is checked as one: a tracked group, all untracked reads, all logged
   * writes, or all writes that are combined with the same operator.
   */
  record Family(List<Access> writes, List<Access> all) {}

  /** The assumptions for a body that cannot run ahead, whatever its objects are. */
  public static Assumptions refusing(String why) {
    return refusing(Footprint.unknown(why), List.of(), false);
  }

  static Assumptions refusing(Footprint analysed, String why) {
    return refusing(guardsOf(analysed, why), List.of(), false);
  }

  /** These assumptions with an obstacle added, for a plan whose copy could not be made. */
  public Assumptions refused(String why) {
    return refusing(guardsOf(footprint, why), families, isBlock);
  }

  private static Assumptions refusing(Footprint footprint, List<Family> families, boolean isBlock) {
    return new Assumptions(
        footprint, families, List.of(), List.of(), List.of(), Map.of(), false, false, isBlock);
  }

  /**
   * The assumptions of one variant of a plan. Each object that the variant owns is its own family.
   */
  public static Assumptions of(Plan plan, Variant variant) {
    Footprint analysed = plan.footprint;
    Map<Object, Family> families = new LinkedHashMap<>();
    boolean tracksObjects = false;
    boolean writesInPlace = false;
    List<Integer> combined = new ArrayList<>();
    List<Integer> paged = new ArrayList<>();
    Map<Group, List<Access>> advancing = new LinkedHashMap<>();
    for (Touch touch : plan.groups.touches) {
      Group group = plan.groups.of(touch);
      boolean isOwned = variant.owns(plan.objectOf(touch));
      writesInPlace |= isOwned;
      Object key = isOwned ? plan.objectOf(touch) : group.isTracked() ? group : touch.writes;
      key = plan.groups.combined.containsKey(touch) ? plan.groups.combined.get(touch) : key;
      if (group.storage == Storage.COMBINED) {
        combined.add(group.fixed);
      }
      // A paged group with several objects holds only Java arrays, which cannot be files.
      if (group.storage == Storage.PAGED && group.fixed != AccessSite.VARIES && touch.writes) {
        paged.add(group.fixed);
      }
      Family family = families.getOrDefault(key, new Family(new ArrayList<>(), new ArrayList<>()));
      families.put(key, family);
      family.all().addAll(touch.shared);
      if (touch.writes) {
        family.writes().addAll(touch.shared);
      }
      if (group.advances) {
        advancing.put(group, family.writes());
      }
      // The unchanged body publishes objects without a fence, and changes collections in place, so
      // it must not run while workers read those.
      CellAccess cell = group.isTracked() ? plan.groups.cellAt(touch.step) : null;
      tracksObjects |=
          group.isTracked() && (cell == null ? !isOfNumbers(touch) : !cell.type().isPrimitive());
    }
    Footprint footprint = guardsOf(analysed, null);
    footprint.loops.addAll(plan.dispatches.unpolled);
    footprint.nestedLoops.addAll(plan.dispatches.nested);
    // With deferred effects, the unchanged body could find a TxHeap exhausted by the allocations of
    // chunks that ran ahead.
    boolean allowsOriginal =
        !tracksObjects && !analysed.defersEffects && !plan.call.reachesBarrier();
    return new Assumptions(
        footprint,
        List.copyOf(families.values()),
        plan.groups.fixed,
        combined,
        paged,
        advancing,
        allowsOriginal,
        writesInPlace,
        plan.groups.isBlock);
  }

  private static boolean isOfNumbers(Touch bulk) {
    for (Access access : bulk.shared) {
      Class<?> type = access.target().type();
      if (access.target().kind() != Access.Kind.BYTES
          && !(type.isArray() && type.componentType().isPrimitive())) {
        return false;
      }
    }
    return true;
  }

  private static Footprint guardsOf(Footprint analysed, @Nullable String obstacle) {
    Footprint guards = new Footprint();
    guards.guards.addAll(analysed.guards);
    guards.links.addAll(analysed.links);
    guards.awaited.addAll(analysed.awaited);
    guards.barrier = obstacle;
    return guards;
  }
}
