package dev.hunch.internal.run.owned;

import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.buffer.chunk.Ownable;
import dev.hunch.internal.buffer.chunk.OwnedRun;
import dev.hunch.internal.rewrite.OwnedCopies;
import dev.hunch.internal.tuning.ranges.CellSet;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One block of an {@code inOrder}, ready to run in owned ranges. */
@SuppressWarnings("ArrayRecordComponent") // The copy indexes it.
record Half(Object block, OwnedCopies copies, @Nullable Object[] fixed) {
  /**
   * Its memories in the order of another half's; null unless the two write the very same ones. What
   * each reads without a guard is then known to be out of the other's reach.
   */
  @SuppressWarnings("ReferenceEquality") // Memory is known by identity.
  @Nullable List<Ownable> matching(Half other) {
    List<Ownable> matched = new ArrayList<>();
    for (Ownable theirs : other.copies.memories) {
      for (Ownable mine : copies.memories) {
        if (fixed[mine.fixed()] == other.fixed[theirs.fixed()] && mine.width() == theirs.width()) {
          matched.add(mine);
        }
      }
    }
    int count = matched.size();
    return count == copies.memories.size() && count == other.copies.memories.size()
        ? matched
        : null;
  }

  /** All of each of some of its memories. */
  CellSet[] whole(List<Ownable> memories) {
    CellSet[] ranges = new CellSet[memories.size()];
    for (int i = 0; i < ranges.length; i++) {
      ranges[i] = CellSet.of(0, memories.get(i).lengthOf(fixed[memories.get(i).fixed()]));
    }
    return ranges;
  }

  /** Saves a range of each memory, and runs. If that fails, the caller must restore. */
  boolean run(OwnedRun run, List<Ownable> memories, CellSet[] ranges, ChunkRun.Monitor monitor) {
    try {
      run.begin(copies.inner, fixed, 1, monitor);
      for (int i = 0; i < ranges.length; i++) {
        if (!run.own(memories.get(i), ranges[i].start(), ranges[i].end())) {
          run.release();
          return false;
        }
      }
      run.markAll(false);
      return run.run(copies.inner, block, null, 0, 1) == 1 && !run.isStopped();
    } catch (Throwable unsaved) {
      // A run itself never throws, so nothing has been written.
      run.release();
      return false;
    }
  }
}
