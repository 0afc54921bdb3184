package dev.hunch.internal.tuning.ranges;

import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.buffer.chunk.Ownable;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Describes how a round is cut into tiles and partitions, and which ranges the partitions own. It
 * never changes once made.
 */
public final class Layout {
  // A partition has at least so many tiles, unless they would be shorter than this.
  private static final int TILES = 24;
  private static final double SHORTEST_TILE_NANOS = 20_000;
  private static final int FEWEST_ITERATIONS = 8;
  private static final int FEWEST_TILES = 3;

  private static final double SAMPLE_NANOS = 3_000;

  /** Memory is not worth owning if more than this share of the tiles that run ahead are edges. */
  private static final double MOST_EDGES = 0.6;

  /** The fixed objects that are owned. */
  public final BitSet owned = new BitSet();

  public final BitSet edges = new BitSet();

  /** The first iteration of each tile, counted from the start of the round; then its end. */
  public final int[] starts;

  /** The first tile of each partition; then the number of tiles. */
  public final int[] cuts;

  // The most that an iteration was seen to log.
  public double words;
  public double references;

  private final long from;
  private final long[] lengths;
  private final Sample[] samples;

  /** By the number of the fixed object. */
  private final Map<Integer, Ownership> ownerships = new HashMap<>();

  private Layout(long from, int[] starts, int[] cuts, Sampler sampler) {
    this.from = from;
    this.starts = starts;
    this.cuts = cuts;
    this.samples = new Sample[starts.length];
    this.lengths = new long[sampler.ownables().size()];
    for (int memory = 0; memory < lengths.length; memory++) {
      lengths[memory] = sampler.lengthOf(memory);
    }
  }

  /** Whether a round is long enough to be laid out. */
  public static boolean fits(int count, int threads, double cost) {
    return count / tileSize(count, threads, cost) >= FEWEST_TILES * threads;
  }

  /** A power of two, so that rounds of other lengths find the samples that this one took. */
  private static int tileSize(int count, int threads, double cost) {
    long shortest = Math.max(FEWEST_ITERATIONS, (long) (SHORTEST_TILE_NANOS / cost));
    return Integer.highestOneBit(
        Math.clamp(Math.max(shortest, count / ((long) TILES * threads)), 1, Integer.MAX_VALUE));
  }

  /**
   * Lays out a round that {@link #fits}; null if too little of it can be owned.
   *
   * @param cost the nanoseconds of an iteration, or NaN
   */
  public static @Nullable Layout of(
      long from, int count, int threads, double cost, Sampler sampler, Predictor predictor) {
    int size = tileSize(count, threads, cost);
    int first = size - Math.floorMod(from, size);
    int tiles = 1 + Math.ceilDiv(count - first, size);
    int[] starts = new int[tiles + 1];
    for (int tile = 1; tile <= tiles; tile++) {
      starts[tile] = (int) Math.min(count, first + (tile - 1L) * size);
    }
    Layout layout = new Layout(from, starts, predictor.cuts(tiles, threads), sampler);
    long usual = Math.clamp((long) (SAMPLE_NANOS / cost), 2, size / FEWEST_ITERATIONS + 1);
    int length =
        (int) Math.min(usual * predictor.sampleFactor(), Math.min(size, ChunkRun.MAX_ITERATIONS));
    return layout.sample(sampler, length) && layout.choose(sampler, length, predictor.slack())
        ? layout
        : null;
  }

  /** Whether it serves another round of the same plan, and shares it out about as well. */
  public boolean serves(long start, int count, Sampler sampler, Predictor predictor) {
    boolean serves = start == from && count == starts[starts.length - 1];
    for (int memory = 0; serves && memory < lengths.length; memory++) {
      serves = lengths[memory] == sampler.lengthOf(memory);
    }
    int[] wanted = predictor.cuts(starts.length - 1, partitions());
    for (int partition = 0; serves && partition < cuts.length; partition++) {
      serves = Math.abs(wanted[partition] - cuts[partition]) <= 1;
    }
    return serves;
  }

  private boolean sample(Sampler sampler, int length) {
    int end = starts[samples.length - 1];
    for (int point = 0; point < samples.length; point++) {
      Sample sample =
          starts[point] == end
              ? sampler.sample(end - length, length, true)
              : sampler.sample(starts[point], Math.min(length, end - starts[point]), false);
      if (sample == null) {
        return false;
      }
      samples[point] = sample;
      words = Math.max(words, sample.allWords());
      references = Math.max(references, sample.references());
    }
    return true;
  }

  /**
   * Chooses the memories to own, and returns whether most of what would be logged is then written
   * in place.
   */
  private boolean choose(Sampler sampler, int length, double slack) {
    List<Ownable> ownables = sampler.ownables();
    boolean isExact = false;
    for (Ownable ownable : ownables) {
      isExact |= ownable.isRead();
    }
    double spared = 0;
    for (int memory = 0; memory < ownables.size(); memory++) {
      CellSet[] cells = new CellSet[samples.length];
      double logged = 0;
      for (int point = 0; point < cells.length; point++) {
        cells[point] = samples[point].cells()[memory];
        logged += samples[point].words()[memory];
      }
      Ownership ownership =
          isExact
              ? exact(memory, cells, sampler, length)
              : Ownership.withEdges(cells, cuts, lengths[memory], slack);
      if (ownership != null && logged > 0 && hasFewEdges(ownership.edges)) {
        owned.set(ownables.get(memory).fixed());
        ownerships.put(ownables.get(memory).fixed(), ownership);
        edges.or(ownership.edges);
        spared += logged;
      } else if (ownables.get(memory).isRead()) {
        return false;
      }
    }
    double all = 0;
    for (Sample sample : samples) {
      all += sample.allWords();
    }
    return spared > 0 && 2 * spared >= all && hasFewEdges(edges);
  }

  private boolean hasFewEdges(BitSet some) {
    return some.cardinality() <= MOST_EDGES * (starts.length - 1 - cuts[1]);
  }

  private @Nullable Ownership exact(int memory, CellSet[] cells, Sampler sampler, int length) {
    CellSet[] before = new CellSet[partitions()];
    for (int partition = 1; partition < before.length; partition++) {
      int count = Math.min(length, startOf(partition));
      Sample sample = sampler.sample(startOf(partition) - count, count, true);
      if (sample == null) {
        return null;
      }
      before[partition] = sample.cells()[memory];
    }
    return Ownership.exact(cells, before, cuts, lengths[memory]);
  }

  /** For a memory that is {@link #owned}. */
  public Ownership ownershipOf(Ownable memory) {
    return Objects.requireNonNull(ownerships.get(memory.fixed()));
  }

  public int partitions() {
    return cuts.length - 1;
  }

  /** The first iteration of a partition; for {@link #partitions} itself, the end of the round. */
  public int startOf(int partition) {
    return starts[cuts[partition]];
  }
}
