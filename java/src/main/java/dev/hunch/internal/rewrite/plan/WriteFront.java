package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.buffer.chunk.AccessLog;
import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.rewrite.footprint.Extent;
import java.util.List;

/**
 * The cells that the iterations of a round may write in a group that {@linkplain Group#advances
 * advances}.
 *
 * @param address the address of the group's segment; zero for an array
 * @param origin the iteration that the extents count from
 */
public record WriteFront(int group, long address, long origin, List<Extent> extents) {
  /**
   * Sets a run's pending range to what the iterations from {@code from} up to {@code to} may write.
   */
  public void setPendingIn(ChunkRun run, long from, long to) {
    long start = AccessLog.ADDRESS_LIMIT;
    long end = 0;
    for (int i = 0; i < extents.size(); i++) {
      start = Math.min(start, extents.get(i).start(from - origin, to - 1 - origin));
      end =
          Math.max(
              end, extents.get(i).end(from - origin, to - 1 - origin, AccessLog.ADDRESS_LIMIT));
    }
    // A cell of a segment may begin before the range, and reach into it.
    run.setPending(group, address + start - (Long.BYTES - 1), address + end);
  }
}
