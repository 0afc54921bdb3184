package dev.hunch.bench.transactions.stamp.genome;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A random gene, and segments from which it can be rebuilt in only one way.
 *
 * @param distinct how many of the segments differ, for the check
 */
record Sample(Strands gene, Strands segments, int distinct) {
  private static final long SEED = 0;

  /** Draws segments at random, and adds those needed to reach both ends and to bridge all gaps. */
  static Sample draw(int geneLength, int segmentLength, int samples) {
    Random random = new Random(SEED);
    Strands gene = Strands.random(random, geneLength);
    int longestStep = segmentLength - shortestSureOverlap(gene);
    if (longestStep < 1) {
      throw new IllegalArgumentException(
          "-s must be at least %d, as shorter segments of this gene could fit in several ways"
              .formatted(segmentLength - longestStep + 1));
    }
    int lastStart = geneLength - segmentLength;
    int[] drawn = random.ints(samples, 0, lastStart + 1).toArray();
    BitSet sampled = new BitSet();
    Arrays.stream(drawn).forEach(sampled::set);
    IntStream.Builder added = IntStream.builder();
    int previous = -longestStep;
    for (int start = 0; start <= lastStart; start++) {
      if (!sampled.get(start) && (start - previous == longestStep || start == lastStart)) {
        sampled.set(start);
        added.add(start);
      }
      previous = sampled.get(start) ? start : previous;
    }
    int[] starts = IntStream.concat(Arrays.stream(drawn), added.build()).toArray();
    return new Sample(gene, gene.cut(starts, segmentLength), sampled.cardinality());
  }

  /** The most segments that can differ, as far as the sizes alone tell. */
  int mostDistinct() {
    return Math.min(segments.count(), gene.length() - segments.length() + 1);
  }

  /** The least length at which no stretch of the gene occurs twice. */
  private static int shortestSureOverlap(Strands gene) {
    for (int span = 1; span <= Strands.PER_WORD; span++) {
      if (!repeats(gene, span)) {
        return span;
      }
    }
    throw new IllegalArgumentException("-g gives a gene that repeats too long a stretch");
  }

  private static boolean repeats(Strands gene, int span) {
    long[] stretches =
        IntStream.rangeClosed(0, gene.length() - span)
            .mapToLong(start -> gene.window(0, start, span))
            .sorted()
            .toArray();
    return IntStream.range(1, stretches.length).anyMatch(i -> stretches[i] == stretches[i - 1]);
  }
}
