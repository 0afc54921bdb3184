package dev.hunch.internal.rewrite.footprint;

import dev.hunch.internal.rewrite.footprint.Footprint.Guard;
import dev.hunch.internal.rewrite.footprint.Footprint.Loop;
import dev.hunch.internal.rewrite.footprint.Footprint.Use;
import dev.hunch.internal.rewrite.read.Initialisation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Checks a {@link Footprint} against the objects of one round of one call. One thread uses it from
 * {@link #begin} to {@link #end}, while no code of the loop runs; it can then be reused. It usually
 * allocates nothing.
 */
public final class CallCheck {
  /** A loop that may make more trips than this counts as one that may never end. */
  private static final double MAX_TRIPS = 1L << 40;

  private static final String MAY_NOT_END =
      " that is not shown to end, in an iteration that the plain loop may never reach";

  public final Footprint footprint;

  private record GuardNode(Members members, Guard guard) {}

  private record UseNode(Members members, Class<?> type) {}

  private record LoopNode(
      List<TermNode> counters, boolean isCopied, double mostTrips, String whyEndless) {}

  private final Evaluator evaluator;
  private final Dependences dependences = new Dependences();
  private final Class<?>[] awaited;
  private final List<GuardNode> guards = new ArrayList<>();
  private final List<TargetNode> targets = new ArrayList<>();
  private final List<TargetNode> written = new ArrayList<>();
  private final List<UseNode> uses = new ArrayList<>();
  private final List<TermNode> notNegative = new ArrayList<>();
  private final List<LoopNode> loops = new ArrayList<>();

  public CallCheck(Footprint footprint) {
    this.footprint = footprint;
    this.evaluator = new Evaluator(footprint.links, replacesElements(footprint));
    this.awaited = footprint.awaited.toArray(new Class<?>[0]);
    for (Guard guard : footprint.guards) {
      guards.add(new GuardNode(evaluator.membersOf(guard.path()), guard));
    }
    if (footprint.barrier == null || footprint.hasBlockCopy) {
      addAccesses();
      addFaults();
    }
  }

  private static boolean replacesElements(Footprint footprint) {
    boolean any = false;
    for (Access access : footprint.accesses) {
      Class<?> element = access.target().type().componentType();
      any |=
          access.writes()
              && access.target().kind() == Access.Kind.ELEMENTS
              && (element == null || !element.isPrimitive());
    }
    return any;
  }

  private void addAccesses() {
    Map<Access.Target, TargetNode> nodes = new LinkedHashMap<>();
    for (Access access : footprint.accesses) {
      TargetNode node = nodes.get(access.target());
      if (node == null) {
        node = new TargetNode(access.target(), evaluator);
        nodes.put(access.target(), node);
        targets.add(node);
      }
      if (access.writes() && node.writes.isEmpty()) {
        written.add(node);
      }
      node.add(access, evaluator);
    }
  }

  private void addFaults() {
    for (Use use : footprint.uses) {
      uses.add(new UseNode(evaluator.membersOf(use.path()), use.type()));
    }
    for (Term term : footprint.notNegative) {
      notNegative.add(evaluator.nodeOf(term));
    }
    for (Loop loop : footprint.loops) {
      List<TermNode> counters = new ArrayList<>();
      for (Counter counter : loop.counters()) {
        counters.add(evaluator.nodeOf(counter));
      }
      double most = isAmong(loop, footprint.nestedLoops) ? Math.sqrt(MAX_TRIPS) : MAX_TRIPS;
      loops.add(
          new LoopNode(
              counters,
              !isAmong(loop, footprint.uncopiedLoops),
              most,
              loop.description() + MAY_NOT_END));
    }
  }

  @SuppressWarnings("ReferenceEquality") // A record's own equals is slow to link.
  private static boolean isAmong(Loop loop, List<Loop> others) {
    for (Loop other : others) {
      if (other == loop) {
        return true;
      }
    }
    return false;
  }

  /**
   * Starts to check a round of {@code count} iterations, and returns whether the footprint applies
   * to it. The other methods may be used only if it does.
   */
  public boolean begin(Object body, @Nullable Object items, long from, int count) {
    evaluator.begin(body, items, from, count);
    for (Class<?> type : awaited) {
      if (Initialisation.isDone(type)) {
        return false;
      }
    }
    if (!footprint.throughViews) {
      // Every path and term will be needed, and a failure to evaluate one must be known before any
      // memory is saved.
      evaluator.findAll();
    }
    for (int i = 0; i < guards.size(); i++) {
      if (!holds(guards.get(i).guard(), guards.get(i).members())) {
        return false;
      }
    }
    return true;
  }

  private static boolean holds(Guard guard, Members members) {
    Class<?> passed = null;
    for (int member = 0; member < members.size(); member++) {
      Class<?> type = members.get(member).getClass();
      if (type != passed
          && guard.type().isAssignableFrom(type)
          && !guard.classes().contains(type)) {
        return false;
      }
      passed = type;
    }
    return true;
  }

  /** False if {@link #begin} could not look at all the objects that the guards are about. */
  public boolean isSure() {
    return evaluator.failure() == null;
  }

  /** How many objects {@link #begin} has looked at. */
  public long guardedObjects() {
    long count = 0;
    for (int i = 0; i < guards.size(); i++) {
      count += guards.get(i).members().size();
    }
    return count;
  }

  /** How many arrays and segments {@link #obstacle} compares with those that wrappers write. */
  public long comparedObjects() {
    boolean writesArray = false;
    for (int i = 0; i < written.size(); i++) {
      writesArray |= !Dependences.isAllNative(written.get(i));
    }
    long count = 0;
    for (int i = 0; i < targets.size(); i++) {
      Access.Kind kind = targets.get(i).target.kind();
      if (kind == Access.Kind.BYTES || (writesArray && kind == Access.Kind.ELEMENTS)) {
        count += targets.get(i).members.size();
      }
    }
    return count;
  }

  /** Drops the references to the user's objects. */
  public void end() {
    evaluator.end();
  }

  /** Why the iterations of the round may not run in parallel, or null if they may. */
  public @Nullable String obstacle() {
    return footprint.barrier != null ? footprint.barrier : obstacleInMemory();
  }

  /** As {@link #obstacle}, for the code that is not a barrier. */
  public @Nullable String obstacleInMemory() {
    for (int i = 0; i < targets.size(); i++) {
      targets.get(i).findExtents();
    }
    String obstacle = obstacleInSegments();
    return obstacle != null ? obstacle : obstacleTo(this);
  }

  /** Why other threads may not use one of the round's segments in place, or null if they may. */
  public @Nullable String obstacleInSegments() {
    String obstacle = null;
    for (int i = 0; obstacle == null && i < targets.size(); i++) {
      obstacle = targets.get(i).obstacle(/* mayWriteFiles= */ false);
    }
    return obstacle;
  }

  /**
   * Why the code of another check may not run in parallel with this, or null if it may. Neither
   * check may have an {@link #obstacle} of its own.
   */
  public @Nullable String obstacleTo(CallCheck later) {
    String dependence = dependences.first(written, later.targets);
    // Only a write through views can reach a file here; obstacleInSegments refuses any other.
    for (int i = 0; footprint.throughViews && dependence == null && i < written.size(); i++) {
      dependence = FileAliases.first(written.get(i), later.targets);
    }
    String failure = evaluator.failure() != null ? evaluator.failure() : later.evaluator.failure();
    return failure != null ? failure : dependence;
  }

  /** False only if every iteration of the round is sure to return. */
  public boolean mayThrow() {
    boolean may = footprint.mayThrow;
    for (int i = 0; !may && i < uses.size(); i++) {
      may = uses.get(i).members().mayFailAs(uses.get(i).type());
    }
    for (int i = 0; !may && i < notNegative.size(); i++) {
      may = notNegative.get(i).bounds().min() < 0;
    }
    for (int i = 0; !may && i < targets.size(); i++) {
      may = targets.get(i).mayThrow();
    }
    return may || evaluator.failure() != null;
  }

  /**
   * Why an iteration that the plain loop never reaches might run forever; null if none can.
   *
   * @param copiesPoll whether the body runs as a copy, whose loops poll and so can be stopped
   */
  public @Nullable String whyEndless(boolean copiesPoll) {
    for (int i = 0; i < loops.size(); i++) {
      LoopNode loop = loops.get(i);
      if (!(copiesPoll && loop.isCopied()) && tripsOf(loop) > loop.mostTrips()) {
        return loop.whyEndless();
      }
    }
    return null;
  }

  /**
   * Why the cells that the round writes cannot be saved for an undo; null if they can. A range is
   * restored as a whole, so it must contain no cell of another iteration.
   */
  public @Nullable String whyUnsavable() {
    TargetNode interleaved = null;
    for (int i = 0; i < written.size(); i++) {
      interleaved = written.get(i).interleaves() ? written.get(i) : interleaved;
      written.get(i).ignoreResidues();
    }
    return interleaved == null || obstacleTo(this) == null
        ? null
        : interleaved.writes.getFirst().access().place()
            + " writes "
            + interleaved.target
            + " by columns, which cannot be undone, and an iteration may throw or stop";
  }

  /** The most trips that any inner loop can make. */
  public double mostTrips() {
    double most = 1;
    for (int i = 0; i < loops.size(); i++) {
      most = Math.max(most, tripsOf(loops.get(i)));
    }
    return most;
  }

  private static double tripsOf(LoopNode loop) {
    double trips = Double.POSITIVE_INFINITY;
    for (int i = 0; i < loop.counters().size(); i++) {
      trips = Math.min(trips, loop.counters().get(i).trips());
    }
    return trips;
  }

  /** What the round writes. Other threads may read these until the round ends. */
  public List<TargetNode> written() {
    return written;
  }
}
