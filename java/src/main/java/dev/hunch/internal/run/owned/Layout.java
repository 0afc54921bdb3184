package dev.hunch.internal.run.owned;

import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.buffer.chunk.Ownable;
import dev.hunch.internal.predict.CellSet;
import dev.hunch.internal.predict.Ownership;
import dev.hunch.internal.predict.Predictor;
import dev.hunch.internal.predict.Sample;
import dev.hunch.internal.rewrite.Rewrites;
import dev.hunch.internal.run.Round;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How a round is cut into blocks and partitions, and what those own. It never changes once made.
 */
final class Layout {
  // A partition has about so many blocks, unless they would be shorter than this.
  private static final int BLOCKS = 32;
  private static final double SHORTEST_BLOCK_NANOS = 20_000;
  private static final int FEWEST_ITERATIONS = 8;
  private static final int FEWEST_BLOCKS = 3;

  private static final double SAMPLE_NANOS = 3_000;

  /** Memory is not worth owning if more of the blocks than this are edges. */
  private static final double MOST_EDGES = 0.6;

  /** The fixed objects that are owned. */
  final BitSet owned = new BitSet();

  /** By the number of the fixed object. */
  final @Nullable Ownership[] ownerships;

  final BitSet edges = new BitSet();

  /** The first iteration of each block, counted from the start of the round; then its end. */
  final int[] starts;

  /** The first block of each partition; then the number of blocks. */
  final int[] cuts;

  // The most that an iteration was seen to log.
  double words;
  double references;

  private final Sample[] samples;

  private Layout(int[] starts, int[] cuts, int objects) {
    this.starts = starts;
    this.cuts = cuts;
    this.samples = new Sample[starts.length];
    this.ownerships = new Ownership[objects];
  }

  /** Whether a round is long enough to be laid out. */
  static boolean fits(int count, int threads, double cost) {
    return count / blockSize(count, threads, cost) >= FEWEST_BLOCKS * threads;
  }

  /** A power of two, so that rounds of other lengths find the samples that this one took. */
  private static int blockSize(int count, int threads, double cost) {
    long shortest = Math.max(FEWEST_ITERATIONS, (long) (SHORTEST_BLOCK_NANOS / cost));
    return Integer.highestOneBit(
        Math.clamp(count / ((long) BLOCKS * threads), (int) Math.min(shortest, count), count));
  }

  /**
   * Null if too little can be owned.
   *
   * @param cost the nanoseconds of an iteration, or NaN
   */
  static @Nullable Layout of(
      Round round, Rewrites.Fit fit, Survey survey, int threads, double cost) {
    Predictor predictor = round.profile().copying.predictor;
    int size = blockSize(round.count, threads, cost);
    int first = size - Math.floorMod(round.from, size);
    int blocks = 1 + Math.ceilDiv(round.count - first, size);
    int[] starts = new int[blocks + 1];
    for (int block = 1; block <= blocks; block++) {
      starts[block] = (int) Math.min(round.count, first + (block - 1L) * size);
    }
    Layout layout = new Layout(starts, predictor.cuts(blocks, threads), fit.fixed().length);
    long usual = Math.clamp((long) (SAMPLE_NANOS / cost), 2, Math.max(2, size / FEWEST_ITERATIONS));
    int length =
        (int) Math.min(usual * predictor.thoroughness(), Math.min(size, ChunkRun.MAX_ITERATIONS));
    List<Ownable> ownables = Objects.requireNonNull(fit.variants()).ownables;
    return layout.sample(survey, length)
            && layout.choose(ownables, survey, length, predictor.slack())
        ? layout
        : null;
  }

  private boolean sample(Survey survey, int length) {
    int end = starts[samples.length - 1];
    for (int point = 0; point < samples.length; point++) {
      Sample sample =
          starts[point] == end
              ? survey.of(end - length, length, true)
              : survey.of(starts[point], Math.min(length, end - starts[point]), false);
      if (sample == null) {
        return false;
      }
      samples[point] = sample;
      words = Math.max(words, sample.allWords());
      references = Math.max(references, sample.references());
    }
    return true;
  }

  /** Returns whether most of what would be logged is then written in place. */
  private boolean choose(List<Ownable> ownables, Survey survey, int length, double slack) {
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
              ? exact(memory, cells, survey, length)
              : Ownership.withEdges(cells, cuts, survey.lengthOf(memory), slack);
      if (ownership != null && logged > 0 && hasFewEdges(ownership.edges)) {
        owned.set(ownables.get(memory).fixed());
        ownerships[ownables.get(memory).fixed()] = ownership;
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
    return some.cardinality() <= MOST_EDGES * (starts.length - 1);
  }

  private @Nullable Ownership exact(int memory, CellSet[] cells, Survey survey, int length) {
    CellSet[] before = new CellSet[partitions()];
    for (int partition = 1; partition < before.length; partition++) {
      int count = Math.min(length, startOf(partition));
      Sample sample = survey.of(startOf(partition) - count, count, true);
      if (sample == null) {
        return null;
      }
      before[partition] = sample.cells()[memory];
    }
    return Ownership.exact(cells, before, cuts, survey.lengthOf(memory));
  }

  int partitions() {
    return cuts.length - 1;
  }

  /** For {@link #partitions} itself, the end of the round. */
  int startOf(int partition) {
    return starts[cuts[partition]];
  }
}
