package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.rewrite.analyse.Step.Touch;
import dev.hunch.internal.rewrite.footprint.Evaluator;
import dev.hunch.internal.rewrite.footprint.Overlaps;
import dev.hunch.internal.rewrite.footprint.Segments;
import dev.hunch.internal.rewrite.footprint.TargetNode;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Chooses the logged writes that a chunk can combine into partial results instead. */
final class Folds {
  /** Every chunk clears and scans the partial results of a whole array. */
  private static final int MOST_CELLS = 1 << 12;

  private Folds() {}

  /** Whether memory is short enough, and is not a file, whose writes must be made one by one. */
  static boolean canCombine(@Nullable Object memory) {
    return memory instanceof MemorySegment segment
        ? segment.byteSize() <= MOST_CELLS * Long.BYTES && !Segments.mayBeFile(segment)
        : memory == null || Evaluator.lengthOf(memory) <= MOST_CELLS;
  }

  /**
   * Removes each candidate that may overlap a write with which it does not commute.
   *
   * @param folds the candidates, each with a key for its operator and type; equal keys commute
   */
  static void keepCommuting(Map<Touch, String> folds, List<Touch> touches, Overlaps overlaps) {
    for (boolean shrank = true; shrank; ) {
      shrank = false;
      for (Touch one : List.copyOf(folds.keySet())) {
        List<TargetNode> nodes = overlaps.nodesOf(one.shared);
        for (Touch other : touches) {
          if (folds.containsKey(one)
              && other.writes
              && !Objects.equals(folds.get(one), folds.get(other))
              && overlaps.meet(nodes, overlaps.nodesOf(other.shared))) {
            folds.remove(one);
            shrank = true;
          }
        }
      }
    }
  }
}
