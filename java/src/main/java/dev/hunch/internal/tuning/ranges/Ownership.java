package dev.hunch.internal.tuning.ranges;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Says which partition owns which range of one memory in a round. The round is cut into tiles, with
 * a sample at each end of each, and a partition is a run of tiles.
 *
 * <p>A cell belongs to the first partition that touches it, so that the writes which later ones log
 * can be replayed on top. A tile that touches a cell which its partition does not own is an
 * <i>edge</i>.
 */
public final class Ownership {
  /** The owner of a cell that no partition owns. */
  public static final int NO_ONE = -1;

  /**
   * Cells count as one interval unless they are further apart than the memory's length divided by
   * this.
   */
  public static final int BANDS = 8;

  public final BitSet edges = new BitSet();

  // By partition.
  private final long[] starts;
  private final long[] ends;

  private Ownership(int partitions) {
    this.starts = new long[partitions];
    this.ends = new long[partitions];
  }

  /**
   * For memory that is only written or reduced.
   *
   * @param cuts the first tile of each partition, and then the number of tiles
   * @param slack by what share of a sample's width a tile may reach beyond its samples
   */
  public static Ownership withEdges(CellSet[] samples, int[] cuts, long length, double slack) {
    long widest = 0;
    for (CellSet sample : samples) {
      widest = Math.max(widest, sample.widest());
    }
    long margin = (long) Math.ceil(slack * (double) widest);
    CellSet[] known = withoutEmptySamples(samples);
    CellSet[] tiles = new CellSet[samples.length - 1];
    Ownership ownership = new Ownership(cuts.length - 1);
    CellSet earlier = CellSet.EMPTY;
    for (int partition = 0; partition < cuts.length - 1; partition++) {
      CellSet touched = CellSet.EMPTY;
      for (int tile = cuts[partition]; tile < cuts[partition + 1]; tile++) {
        tiles[tile] = known[tile].join(known[tile + 1], length / BANDS).widen(margin, length);
        touched = touched.join(tiles[tile], 0);
      }
      CellSet owned = touched.longestOutside(earlier);
      long start = owned.start();
      long end = owned.end();
      for (int tile = cuts[partition]; tile < cuts[partition + 1]; tile++) {
        ownership.edges.set(tile, !tiles[tile].isWithin(start, end));
      }
      ownership.starts[partition] = start;
      ownership.ends[partition] = end;
      earlier = earlier.join(touched, 0);
    }
    return ownership;
  }

  /**
   * For a round that can have no edges, since some memory is read too. Null unless the samples go
   * up through the memory and do not meet.
   *
   * @param before for each partition but the first, a sample of the iterations just before it
   */
  public static @Nullable Ownership exact(
      CellSet[] samples, CellSet[] before, int[] cuts, long length) {
    CellSet[] known = withoutEmptySamples(samples);
    long step = 0;
    for (int tile = 0; tile < known.length - 1; tile++) {
      if (known[tile].isEmpty() || known[tile].start() > known[tile + 1].start()) {
        return null;
      }
      step = Math.max(step, known[tile + 1].end() - known[tile].start());
    }
    int last = cuts.length - 2;
    Ownership ownership = new Ownership(last + 1);
    ownership.starts[0] = Math.max(0, known[0].start() - step);
    ownership.ends[last] = Math.min(length, known[known.length - 1].end() + step);
    for (int partition = 1; partition <= last; partition++) {
      long border = known[cuts[partition]].start();
      if (!before[partition].isWithin(0, border)) {
        return null;
      }
      ownership.ends[partition - 1] = border;
      ownership.starts[partition] = border;
    }
    return ownership;
  }

  /** The next sample that has touched anything stands in for one that has not. */
  private static CellSet[] withoutEmptySamples(CellSet[] samples) {
    CellSet[] known = samples.clone();
    for (int i = known.length - 2; i >= 0; i--) {
      known[i] = known[i].isEmpty() ? known[i + 1] : known[i];
    }
    for (int i = 1; i < known.length; i++) {
      known[i] = known[i].isEmpty() ? known[i - 1] : known[i];
    }
    return known;
  }

  public long startOf(int partition) {
    return starts[partition];
  }

  public long endOf(int partition) {
    return ends[partition];
  }

  /** The partition that owns a unit, or {@link #NO_ONE}. It tries {@code likely} first. */
  public int ownerOf(long unit, int likely) {
    if (likely != NO_ONE && starts[likely] <= unit && unit < ends[likely]) {
      return likely;
    }
    int owner = starts.length - 1;
    while (owner != NO_ONE && !(starts[owner] <= unit && unit < ends[owner])) {
      owner--;
    }
    return owner;
  }
}
