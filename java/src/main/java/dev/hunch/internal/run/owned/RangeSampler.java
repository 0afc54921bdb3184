package dev.hunch.internal.run.owned;

import dev.hunch.internal.buffer.chunk.AccessSite;
import dev.hunch.internal.buffer.chunk.AccessVisitor;
import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.buffer.chunk.Ownable;
import dev.hunch.internal.memory.Hashing;
import dev.hunch.internal.rewrite.Rewrites;
import dev.hunch.internal.rewrite.Variants;
import dev.hunch.internal.run.Round;
import dev.hunch.internal.tuning.ranges.CellSet;
import dev.hunch.internal.tuning.ranges.Ownership;
import dev.hunch.internal.tuning.ranges.Predictor;
import dev.hunch.internal.tuning.ranges.Sample;
import dev.hunch.internal.tuning.ranges.Sampler;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Takes {@link Sample}s of one round on the caller, by running the planned copy into buffers that
 * are never committed.
 */
final class RangeSampler implements Sampler, ChunkRun.Monitor, AccessVisitor {
  /** A sample sees memory as it is before the round, which could send it into an endless loop. */
  private static final long LONGEST_NANOS = 50_000_000;

  private final Round round;
  private final Rewrites.Fit fit;
  private final Variants variants;
  private final ChunkRun run;
  private final long callKey;

  // The sample that is being taken. For each memory, the lowest and the highest unit in each band.
  private long[][] lows = {};
  private long[][] highs = {};
  private double[] words = {};
  private double otherWords;
  private boolean isUsable;
  private long began;

  /**
   * @param callEnd where the call ends, which tells problems of different sizes apart
   */
  RangeSampler(Round round, Rewrites.Fit fit, ChunkRun run, long callEnd) {
    this.round = round;
    this.fit = fit;
    this.variants = Objects.requireNonNull(fit.variants());
    this.run = run;
    // The factor spreads the keys of calls that end at different iterations.
    this.callKey = callEnd * Hashing.GOLDEN_RATIO;
  }

  @Override
  public @Nullable Sample sample(int first, int count, boolean endsTile) {
    Predictor predictor = round.profile().copying.predictor;
    long key = callKey + 2 * (round.from + first + (endsTile ? count : 0)) + (endsTile ? 1 : 0);
    Sample sample = predictor.sample(variants, key);
    if (sample == null) {
      sample = take(round.from + first, count);
      if (sample != null) {
        predictor.remember(variants, key, sample);
      }
    }
    return sample;
  }

  private @Nullable Sample take(long from, int count) {
    began = System.nanoTime();
    do {
      run.begin(Objects.requireNonNull(fit.copy()), fit.fixed(), count, this);
      var _ = run.run(round.body(), round.items, from, from + count);
    } while (run.hasOverflowed() && run.makeRoom());
    int memories = variants.ownables.size();
    lows = new long[memories][Ownership.BANDS];
    highs = new long[memories][Ownership.BANDS];
    words = new double[memories];
    otherWords = 0;
    isUsable = !run.hasFailed() && !run.isStopped();
    run.visit(Integer.MAX_VALUE, this);
    CellSet[] cells = new CellSet[memories];
    for (int memory = 0; memory < memories; memory++) {
      cells[memory] = CellSet.EMPTY;
      for (int band = 0; band < Ownership.BANDS; band++) {
        CellSet part = CellSet.of(lows[memory][band], highs[memory][band]);
        cells[memory] = cells[memory].join(part, lengthOf(memory) / Ownership.BANDS);
      }
      words[memory] /= count;
    }
    double references = (double) run.references() / count;
    return isUsable ? new Sample(cells, words, otherWords / count, references) : null;
  }

  @Override
  public List<Ownable> ownables() {
    return variants.ownables;
  }

  @Override
  public long lengthOf(int memory) {
    Ownable ownable = variants.ownables.get(memory);
    return ownable.lengthOf(fit.fixed()[ownable.fixed()]);
  }

  @Override
  public void visit(AccessSite site, long first, long last, int room, boolean writes) {
    for (int memory = 0; memory < words.length; memory++) {
      Ownable ownable = variants.ownables.get(memory);
      if (ownable.fixed() == site.fixed()) {
        long address = Ownable.addressOf(fit.fixed()[site.fixed()]);
        note(memory, ownable.unitOf(first, address));
        note(memory, ownable.unitOf(last, address));
        words[memory] += room;
        return;
      }
    }
    otherWords += room;
    isUsable &= writes;
  }

  private void note(int memory, long unit) {
    long length = lengthOf(memory);
    if (unit < 0 || unit >= length) {
      isUsable = false;
      return;
    }
    int band = (int) (unit / Math.ceilDiv(length, Ownership.BANDS));
    lows[memory][band] = highs[memory][band] == 0 ? unit : Math.min(lows[memory][band], unit);
    highs[memory][band] = Math.max(highs[memory][band], unit + 1);
  }

  @Override
  public boolean isViable(boolean mustBeSure) {
    return !mustBeSure && !isAbandoned();
  }

  @Override
  public boolean isAbandoned() {
    return System.nanoTime() - began > LONGEST_NANOS;
  }
}
