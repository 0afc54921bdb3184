package dev.hunch.internal.buffer.chunk;

import java.lang.foreign.MemorySegment;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds a chunk's partial results of the reductions that may be regrouped. Each site has its own
 * cells, which start at the identity of its operator. The commit applies them like logged operands.
 */
public final class PartialResults {
  /** Keeps the cells off the cache lines of other objects. */
  public static final int MARGIN = 8;

  /**
   * A site that combines its operands.
   *
   * @param identity the bits of the operator's identity element
   */
  public record Site(int number, long identity, boolean isField) {}

  /**
   * Indexed by the site's position in {@link Copy#partials}. The arrays are reused by the next
   * chunk.
   */
  public long[][] cells = {};

  private final long[] entries = new long[64 * AccessLog.ENTRY];
  private List<Site> sites = List.of();

  PartialResults() {}

  /** The index of a segment's cell in the {@link #cells} of a site. */
  public static int placeOf(long where, @Nullable Object segment, int width) {
    if ((where & (width - 1)) != 0) {
      throw Guards.failed("adds to a cell that is not aligned");
    }
    return MARGIN + (int) ((where - Ownable.addressOf(segment)) / width);
  }

  void begin(List<Site> newSites, ChunkBuffer buffer) {
    sites = List.of();
    if (cells.length != newSites.size()) {
      cells = new long[newSites.size()][0];
    }
    for (int i = 0; i < cells.length; i++) {
      int length = 2 * MARGIN + lengthOf(newSites.get(i), buffer);
      cells[i] = cells[i].length == length ? cells[i] : new long[length];
      Arrays.fill(cells[i], newSites.get(i).identity());
    }
    sites = newSites;
  }

  private static int lengthOf(Site partial, ChunkBuffer buffer) {
    AccessSite site = buffer.site(partial.number());
    Object memory = buffer.fixed[site.fixed()];
    if (partial.isField() || memory == null) {
      return 1;
    }
    return memory instanceof MemorySegment segment
        ? (int) segment.byteSize() / Math.max(1, site.width())
        : memory.getClass().isArray() ? Array.getLength(memory) : 0;
  }

  void commit(RewrittenBody code, ChunkBuffer buffer) {
    for (int i = 0; i < sites.size(); i++) {
      Site partial = sites.get(i);
      AccessSite site = buffer.site(partial.number());
      int step = Math.max(1, site.width());
      long first = (Ownable.addressOf(buffer.fixed[site.fixed()]) + step - 1) & -step;
      long[] values = cells[i];
      int end = 0;
      for (int place = MARGIN; place < values.length - MARGIN; place++) {
        if (values[place] != partial.identity()) {
          entries[end] = partial.number();
          entries[end + AccessLog.WHERE] = first + (long) (place - MARGIN) * step;
          entries[end + AccessLog.BITS] = values[place];
          end += AccessLog.ENTRY;
        }
        if (end == entries.length) {
          code.replay(entries, 0, end, buffer);
          end = 0;
        }
      }
      code.replay(entries, 0, end, buffer);
    }
  }

  boolean isEmpty() {
    return sites.isEmpty();
  }

  long heldBytes() {
    long sum = 0;
    for (long[] values : cells) {
      sum += (long) values.length * Long.BYTES;
    }
    return sum;
  }
}
