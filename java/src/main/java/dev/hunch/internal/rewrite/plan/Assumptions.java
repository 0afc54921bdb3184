package dev.hunch.internal.rewrite.plan;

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
 * What must be true of a round for a plan to serve it. It holds none of the user's objects.
 *
 * @param footprint the classes of receivers, the loops that have no polls, and any obstacle
 * @param families sets of accesses such that no write of one meets an access of another
 * @param fixed as {@link Groups#fixed}
 * @param allowsOriginal whether the caller may run the unchanged body beside the copies
 */
public record Assumptions(
    Footprint footprint,
    List<Family> families,
    List<Path> fixed,
    boolean allowsOriginal,
    boolean hasPages) {
  /** A group that is tracked; or all reads that are not; or all writes that are not. */
  record Family(List<Access> writes, List<Access> all) {}

  /** For a body that cannot run ahead, whatever its objects are. */
  public static Assumptions refusing(String why) {
    return new Assumptions(Footprint.unknown(why), List.of(), List.of(), false, false);
  }

  static Assumptions refusing(Footprint analysed, String why) {
    return new Assumptions(guardsOf(analysed, why), List.of(), List.of(), false, false);
  }

  /** The same objects, for a plan that could not be carried out. */
  public Assumptions refused(String why) {
    return new Assumptions(guardsOf(footprint, why), families, List.of(), false, false);
  }

  static Assumptions of(Footprint analysed, Plan plan) {
    Map<Object, Family> families = new LinkedHashMap<>();
    boolean tracksObjects = false;
    boolean hasPages = false;
    for (Touch touch : plan.groups.touches) {
      Group group = plan.groups.of(touch);
      hasPages |= group.storage == Storage.PAGED;
      Object key = group.isTracked() ? group : touch.writes;
      Family family = families.getOrDefault(key, new Family(new ArrayList<>(), new ArrayList<>()));
      families.put(key, family);
      family.all().addAll(touch.shared);
      if (touch.writes) {
        family.writes().addAll(touch.shared);
      }
      // The unchanged body publishes objects with no fence, and changes collections at once.
      CellAccess cell = group.isTracked() ? plan.groups.cellAt(touch.step) : null;
      tracksObjects |=
          group.isTracked() && (cell == null ? !isOfNumbers(touch) : !cell.type().isPrimitive());
    }
    Footprint footprint = guardsOf(analysed, null);
    footprint.loops.addAll(plan.dispatches.unpolled);
    footprint.nestedLoops.addAll(plan.dispatches.nested);
    // It would also find a TxHeap full of what chunks ahead have taken.
    boolean allowsOriginal =
        !tracksObjects && !analysed.defersEffects && !plan.call.reachesBarrier();
    return new Assumptions(
        footprint, List.copyOf(families.values()), plan.groups.fixed, allowsOriginal, hasPages);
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
