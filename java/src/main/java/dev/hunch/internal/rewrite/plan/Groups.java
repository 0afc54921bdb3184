package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.buffer.chunk.AccessSite;
import dev.hunch.internal.buffer.chunk.Storage;
import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.analyse.Step.Touch;
import dev.hunch.internal.rewrite.analyse.Trace;
import dev.hunch.internal.rewrite.flow.Producers;
import dev.hunch.internal.rewrite.footprint.Access;
import dev.hunch.internal.rewrite.footprint.Access.Kind;
import dev.hunch.internal.rewrite.footprint.Access.Target;
import dev.hunch.internal.rewrite.footprint.Evaluator;
import dev.hunch.internal.rewrite.footprint.Extent;
import dev.hunch.internal.rewrite.footprint.Footprint;
import dev.hunch.internal.rewrite.footprint.Members;
import dev.hunch.internal.rewrite.footprint.Overlaps;
import dev.hunch.internal.rewrite.footprint.Path;
import dev.hunch.internal.rewrite.footprint.Segments;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.TypeKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Divides the accesses of a body into {@link Group}s, and chooses the storage of each. */
public final class Groups {
  private static final int MAX_WRITES = 1000;

  /** The touches that the groups were made from. The loads of reductions are not among them. */
  final List<Touch> touches = new ArrayList<>();

  /**
   * The paths of the <i>fixed</i> objects, by {@link Group#fixed}. A fixed object is the same in
   * every iteration, so a log need not hold a reference to it.
   */
  final List<Path> fixed = new ArrayList<>();

  /** As {@link dev.hunch.internal.buffer.chunk.Copy#isStepwise}. */
  public final boolean isStepwise;

  /**
   * Whether the body is a block of an {@code inOrder}. The other block may write any part of the
   * objects that this one writes, so every access of those objects is put in a group that can be
   * owned.
   */
  final boolean isBlock;

  private final Map<MethodCode, Producers> producers = new HashMap<>();
  private final Map<Touch, Group> groups = new HashMap<>();

  /** Each reduction, under both the step of its load and that of its store. */
  private final Map<Step, Reduction> reductions = new HashMap<>();

  /** The operators of the reductions that could be regrouped, by the step of the store. */
  private final Map<Step, Fold> folds = new HashMap<>();

  /** The writes that are {@link Storage#COMBINED}, each with its operator and type. */
  final Map<Touch, String> combined = new HashMap<>();

  /** The groups that are only logged. Those of one {@link Group#fixed} share a single instance. */
  private final Map<Integer, Group> logged = new HashMap<>();

  /** False if a commit must be able to pause after any iteration. */
  private final boolean allowsWhole;

  /** The storage that a forced protocol needs; null if the planner chooses. */
  private final @Nullable Storage forced;

  private int count;

  /**
   * Makes the groups for the objects of one round.
   *
   * @param call the call of the body, which reads the item in a loop over items
   * @param overlaps a check that has begun on that round
   */
  Groups(
      Step call,
      List<Trace> traces,
      Overlaps overlaps,
      Footprint footprint,
      boolean isBlock,
      @Nullable Storage forced)
      throws Declined {
    this.isBlock = isBlock;
    this.forced = forced;
    // A protocol validates a chunk as one transaction, and must be told of all its accesses.
    boolean hasProtocol = forced != null && forced.hasProtocol();
    this.allowsWhole = !footprint.defersEffects && !isBlock && !hasProtocol;
    requireFewSites(traces);
    if (!call.reads.isEmpty()) {
      touches.add(call.reads);
    }
    for (Trace trace : traces) {
      findReductions(trace);
      for (Step step : trace.steps()) {
        if (!step.reads.isEmpty() && !reductions.containsKey(step)) {
          touches.add(step.reads);
        }
        if (!step.writes.isEmpty()) {
          touches.add(step.writes);
        }
      }
    }
    List<List<Touch>> sets = AliasSets.of(touches, overlaps, forced == Storage.PAGED);
    List<Storage> storages = new ArrayList<>();
    boolean keepsValues = false;
    for (List<Touch> set : sets) {
      storages.add(storageOf(set, traces, overlaps));
      keepsValues |= storages.getLast().keepsValues();
    }
    // A chunk with partial results is committed whole or not at all, which is costly if its reads
    // can be stale.
    if (allowsWhole && !storages.contains(Storage.FILTERED)) {
      findFolds(sets, storages, overlaps);
    }
    // Iterations cannot be validated one by one if a squashed iteration may leave state for the
    // next in its Tx or its scratch objects.
    this.isStepwise =
        !hasProtocol
            && !keepsValues
            && combined.isEmpty()
            && !footprint.defersEffects
            && !footprint.usesScratch;
    for (List<Touch> set : sets) {
      Group group = groupOf(set, storages.removeFirst(), traces, overlaps);
      for (Touch touch : set) {
        groups.put(touch, group);
        Reduction reduction = reductions.get(touch.step);
        if (reduction != null) {
          groups.put(reduction.load().step().reads, group);
        }
      }
    }
  }

  /** Limits the number of writes, since the time to group them grows with its square. */
  private static void requireFewSites(List<Trace> traces) throws Declined {
    int writes = 0;
    for (Trace trace : traces) {
      for (Step step : trace.steps()) {
        writes += step.writes.shared.isEmpty() ? 0 : 1;
      }
    }
    if (writes > MAX_WRITES) {
      throw new Declined("it writes shared memory in more than " + MAX_WRITES + " places");
    }
  }

  private void findReductions(Trace trace) {
    for (Step step : trace.steps()) {
      CellAccess store = step.writes.shared.isEmpty() ? null : cellAt(step);
      Reduction reduction =
          store == null ? null : ReductionFinder.endingIn(store, trace, producersOf(trace.method));
      if (reduction != null) {
        reductions.put(step, reduction);
        reductions.put(reduction.load().step(), reduction);
        Fold fold = Fold.of(reduction, trace);
        if (fold != null) {
          folds.put(step, fold);
        }
      }
    }
  }

  private void findFolds(List<List<Touch>> sets, List<Storage> storages, Overlaps overlaps) {
    for (int i = 0; i < sets.size(); i++) {
      Touch touch = sets.get(i).getFirst();
      Path path = onlyPathOf(sets.get(i));
      Fold fold = folds.get(touch.step);
      if (storages.get(i) == Storage.LOGGED
          && sets.get(i).size() == 1
          && path != null
          && fold != null) {
        Members only = overlaps.membersOf(path);
        if (only.size() == 0 || Folds.canCombine(only.get(0))) {
          combined.put(touch, fold + " " + Objects.requireNonNull(cellAt(touch.step)).kind());
        }
      }
    }
    Folds.keepCommuting(combined, touches, overlaps);
  }

  /** The operator of a store whose group is {@link Storage#COMBINED}. */
  public Fold foldAt(Step store) {
    return Objects.requireNonNull(folds.get(store));
  }

  private Group groupOf(List<Touch> set, Storage storage, List<Trace> traces, Overlaps overlaps) {
    Path path = onlyPathOf(set);
    int object = path == null ? AccessSite.VARIES : numberOfFixed(path);
    if (combined.containsKey(set.getFirst())) {
      return new Group(++count, Storage.COMBINED, object, false);
    }
    if (storage != Storage.LOGGED) {
      boolean looksBack = !isStepwise || Rereads.arePossible(set, traces);
      boolean advances = storage == Storage.FILTERED && path != null && advances(set, overlaps);
      return new Group(++count, looksBack ? storage : Storage.UNFILTERED, object, advances);
    }
    logged.putIfAbsent(object, new Group(++count, Storage.LOGGED, object, false));
    return Objects.requireNonNull(logged.get(object));
  }

  private static boolean advances(List<Touch> set, Overlaps overlaps) {
    List<Access> writes = new ArrayList<>();
    for (Touch touch : set) {
      writes.addAll(touch.writes ? touch.shared : List.of());
    }
    boolean advances = true;
    for (Extent extent : overlaps.writtenBy(overlaps.nodesOf(writes))) {
      advances &= extent.advances();
    }
    return advances;
  }

  /** Makes the single object on a path a fixed object, and returns its number. */
  int numberOfFixed(Path path) {
    if (!fixed.contains(path)) {
      fixed.add(path);
    }
    return fixed.indexOf(path);
  }

  private static @Nullable Path onlyPathOf(List<Touch> set) {
    Set<Path> paths = new HashSet<>();
    for (Touch touch : set) {
      if (!touch.own.isEmpty()) {
        return null;
      }
      for (Access access : touch.shared) {
        paths.add(access.target().path());
      }
    }
    Path path = paths.iterator().next();
    return paths.size() == 1 && path.isSingle() ? path : null;
  }

  private Storage storageOf(List<Touch> set, List<Trace> traces, Overlaps overlaps)
      throws Declined {
    StorageChoice choice = new StorageChoice();
    boolean isRead = false;
    for (Touch touch : set) {
      isRead |= !touch.writes;
      choice.add(touch, cellAt(touch.step), touch.writes && !reductions.containsKey(touch.step));
    }
    if (!isRead && (forced != Storage.PAGED || kindsOf(set).size() > 1)) {
      return Storage.LOGGED;
    }
    Kind kind = kindOf(set);
    if (forced != null && forced.hasProtocol()) {
      return forced;
    }
    Path path = onlyPathOf(set);
    Members only = path == null ? null : overlaps.membersOf(path);
    long length = only == null ? -1 : only.size() == 0 ? 0 : Evaluator.lengthOf(only.get(0));
    // Only a log is committed in the order of the writes, as a file needs.
    boolean mayBeFile = only != null && only.size() > 0 && Segments.mayBeFile(only.get(0));
    if (forced == Storage.PAGED
        && allowsWhole
        && !mayBeFile
        && choice.suitsPages(kind, length, path != null && advances(set, overlaps))) {
      return Storage.PAGED;
    }
    return !isRead
        ? Storage.LOGGED
        : choice.choose(kind, length, Rereads.arePossible(set, traces), allowsWhole && !mayBeFile);
  }

  /**
   * The kinds of cell in a set. Segments are buffered by address and arrays by index, so cannot
   * mix.
   */
  private Set<Kind> kindsOf(List<Touch> set) {
    Set<Kind> kinds = new HashSet<>();
    for (Touch touch : set) {
      for (Access access : touch.shared) {
        kinds.add(access.target().kind());
      }
      CellAccess cell = touch.own.isEmpty() ? null : cellAt(touch.step);
      if (cell != null && cell.form() != CellAccess.Form.FIELD) {
        kinds.add(cell.isInSegment() ? Kind.BYTES : Kind.ELEMENTS);
      }
    }
    return kinds;
  }

  private Kind kindOf(List<Touch> set) throws Declined {
    Set<Kind> kinds = kindsOf(set);
    if (kinds.size() > 1) {
      throw new Declined(
          set.getFirst().step.where()
              + " writes memory that it reaches both as an array and as a segment");
    }
    return kinds.iterator().next();
  }

  /**
   * The targets that the loop both writes and reads, whose values the analysis must not rely on.
   */
  Set<Target> changing() {
    Set<Target> changing = new HashSet<>();
    for (Touch touch : touches) {
      CellAccess cell = touch.writes || !of(touch).isTracked() ? null : cellAt(touch.step);
      boolean isFollowed =
          cell == null
              || (!cell.isInSegment()
                  && (cell.kind() == TypeKind.INT
                      || cell.kind() == TypeKind.LONG
                      || cell.kind() == TypeKind.REFERENCE));
      for (Access access : touch.shared) {
        if (!touch.writes && of(touch).isTracked() && isFollowed) {
          changing.add(access.target().withAnyIndex());
        }
      }
    }
    return changing;
  }

  /** Whether a copy may compute with values that are out of date. */
  boolean mayBeStale() {
    boolean any = false;
    for (Group group : groups.values()) {
      any |= group.isTracked();
    }
    return any;
  }

  public Group of(Touch touch) {
    return groups.getOrDefault(touch, Group.DIRECT);
  }

  /** Null unless the step loads or stores one cell. */
  public @Nullable CellAccess cellAt(Step step) {
    return step.place == null ? null : CellAccess.of(step, producersOf(step.place.method()));
  }

  /** The reduction that a step is the load or store of; null unless it is logged as a reduction. */
  public @Nullable Reduction reductionAt(Step step) {
    Reduction reduction = reductions.get(step);
    return reduction != null && of(reduction.store().step().writes).reduces() ? reduction : null;
  }

  /**
   * Whether a copy must buffer a step's accesses. A read of a collection is never buffered, since
   * every write of a collection that is read is a barrier.
   */
  public boolean buffers(Step step) {
    boolean readsCollection =
        !step.reads.shared.isEmpty()
            && step.reads.shared.getFirst().target().kind() == Kind.COLLECTION;
    return (of(step.reads).isBuffered() && !readsCollection) || of(step.writes).isBuffered();
  }

  Producers producersOf(MethodCode method) {
    Producers known = producers.get(method);
    if (known == null) {
      known = new Producers(method);
      producers.put(method, known);
    }
    return known;
  }
}
