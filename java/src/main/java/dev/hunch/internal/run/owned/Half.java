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
   * This half's memories, in the order of the other half's; null unless the two write exactly the
   * same ones. Then neither can write what the other reads without a guard.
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

  /** The full range of each of the given memories. */
  CellSet[] whole(List<Ownable> memories) {
    CellSet[] ranges = new CellSet[memories.size()];
    for (int i = 0; i < ranges.length; i++) {
      ranges[i] = CellSet.of(0, memories.get(i).lengthOf(fixed[memories.get(i).fixed()]));
    }
    return ranges;
  }

  /**
   * Saves a range of each memory, and runs the block. If this returns false, the ranges must be
   * restored.
   */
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
      // Only saving can throw, so nothing has been written.
      run.release();
      return false;
    }
  }
}
