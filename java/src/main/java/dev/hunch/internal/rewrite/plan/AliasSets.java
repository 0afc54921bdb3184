package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.rewrite.analyse.Step.Touch;
import dev.hunch.internal.rewrite.footprint.Overlaps;
import dev.hunch.internal.rewrite.footprint.TargetNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Partitions the touches into sets that must share one buffer. A shared write is joined with each
 * read that may overlap it, and then with every write that may overlap either. Writes that overlap
 * no read stay in separate sets, since the single write log keeps them in order.
 *
 * <p>An object that the iteration has made is buffered either at every site that can reach it, or
 * at none.
 */
final class AliasSets {
  private final List<Touch> touches;
  private final Overlaps overlaps;
  private final boolean joinsWrites;
  private final List<List<TargetNode>> nodes = new ArrayList<>();

  // A union-find forest with a tree for each set. The flags are valid for the roots.
  private final int[] parents;
  private final boolean[] reads;
  private final boolean[] writesShared;

  private AliasSets(List<Touch> touches, Overlaps overlaps, boolean joinsWrites) {
    this.joinsWrites = joinsWrites;
    this.touches = touches;
    this.overlaps = overlaps;
    this.parents = new int[touches.size()];
    this.reads = new boolean[touches.size()];
    this.writesShared = new boolean[touches.size()];
    for (int i = 0; i < touches.size(); i++) {
      Touch touch = touches.get(i);
      nodes.add(overlaps.nodesOf(touch.shared));
      parents[i] = i;
      reads[i] = !touch.writes;
      writesShared[i] = touch.writes && !touch.shared.isEmpty();
    }
  }

  /**
   * The sets that contain a shared write, for the round that {@code overlaps} has begun.
   *
   * @param joinsWrites whether to join overlapping writes even if nothing reads them, because they
   *     may be kept in pages
   */
  static List<List<Touch>> of(List<Touch> touches, Overlaps overlaps, boolean joinsWrites) {
    AliasSets sets = new AliasSets(touches, overlaps, joinsWrites);
    boolean joined;
    do {
      joined = sets.joinAll();
    } while (joined);
    return sets.list();
  }

  private boolean joinAll() {
    boolean joined = false;
    for (int one = 0; one < parents.length; one++) {
      for (int two = 0; writesShared[rootOf(one)] && two < parents.length; two++) {
        int first = rootOf(one);
        int second = rootOf(two);
        if (first != second && belongTogether(one, two, reads[first] || reads[second])) {
          parents[second] = first;
          reads[first] |= reads[second];
          joined = true;
        }
      }
    }
    return joined;
  }

  private boolean belongTogether(int one, int two, boolean isEitherRead) {
    Touch first = touches.get(one);
    return (!first.own.isEmpty() && !Collections.disjoint(first.own, touches.get(two).own))
        || (joinsWrites && writeOneTarget(first, touches.get(two)))
        || (first.writes
            && (isEitherRead || joinsWrites)
            && overlaps.meet(nodes.get(one), nodes.get(two)));
  }

  /** Sets that write the fields of one struct would each have a sparse copy of every page. */
  private static boolean writeOneTarget(Touch first, Touch second) {
    return first.writes
        && second.writes
        && first.shared.size() == 1
        && second.shared.size() == 1
        && first.shared.getFirst().target().equals(second.shared.getFirst().target());
  }

  private int rootOf(int touch) {
    int root = touch;
    while (parents[root] != root) {
      root = parents[root];
    }
    return root;
  }

  private List<List<Touch>> list() {
    List<List<Touch>> sets = new ArrayList<>();
    for (int root = 0; root < parents.length; root++) {
      if (parents[root] == root && writesShared[root]) {
        sets.add(new ArrayList<>());
        for (int i = 0; i < parents.length; i++) {
          if (rootOf(i) == root) {
            sets.getLast().add(touches.get(i));
          }
        }
      }
    }
    return sets;
  }
}
