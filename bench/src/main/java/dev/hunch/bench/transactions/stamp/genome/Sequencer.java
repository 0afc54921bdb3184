package dev.hunch.bench.transactions.stamp.genome;

import dev.hunch.bench.transactions.WrongAnswerException;
import dev.hunch.bench.transactions.stamp.Application;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * The algorithm that both versions follow. The distinct segments, called pieces, each start as a
 * chain of one. Then, for each overlap from the longest down, the chains' heads are put in a hash
 * table (the pool) by their first nucleotides, and each tail takes from the pool a head that
 * continues it.
 */
abstract class Sequencer implements Application.Run {
  final Strands segments;

  private final Sample sample;

  /** Each piece's segment. Set by the caller between the phases; starting a loop publishes it. */
  private int[] pieces = {};

  private String sequence = "";

  Sequencer(Sample sample) {
    this.sample = sample;
    this.segments = sample.segments();
  }

  // The next three methods are called only between the phases.
  abstract int successorOf(int piece);

  /** How far a piece overlaps its successor; 0 for a tail. */
  abstract int overlapOf(int piece);

  /** For a head its chain's tail, and for a tail its chain's head. */
  abstract int otherEndOf(int piece);

  /** One of each set of equal segments. */
  abstract int[] distinctSegments();

  /** Puts heads in the pool under this overlap, and removes their entries for the previous one. */
  abstract void poolAll(int[] heads, int overlap);

  /** Joins each tail to a head in the pool that it overlaps this far, if there is one. */
  abstract void extendAll(int[] tails, int overlap);

  @Override
  public final void solve() {
    pieces = distinctSegments();
    int[] tails = IntStream.range(0, pieces.length).toArray();
    for (int overlap = segments.length() - 1; overlap > 0 && tails.length > 1; overlap--) {
      poolAll(Arrays.stream(tails).map(this::otherEndOf).toArray(), overlap);
      extendAll(tails, overlap);
      tails = Arrays.stream(tails).filter(piece -> overlapOf(piece) == 0).toArray();
    }
    sequence = spell(tails);
  }

  @Override
  public final String check() {
    if (pieces.length != sample.distinct()) {
      throw new WrongAnswerException(
          "%d segments were kept, but %d are distinct".formatted(pieces.length, sample.distinct()));
    }
    if (!sequence.equals(sample.gene().spell(0, 0))) {
      throw new WrongAnswerException("The sequence is not the gene");
    }
    return String.format(Locale.ROOT, "the gene, from %,d distinct segments", pieces.length);
  }

  final boolean isFirstRound(int overlap) {
    return overlap == segments.length() - 1;
  }

  final int startHash(int piece, int overlap) {
    return segments.hash(pieces[piece], 0, overlap);
  }

  final int endHash(int piece, int overlap) {
    return segments.hash(pieces[piece], segments.length() - overlap, overlap);
  }

  final boolean fit(int tail, int head, int overlap) {
    return segments.overlap(pieces[tail], pieces[head], overlap);
  }

  private String spell(int[] tails) {
    StringBuilder letters = new StringBuilder();
    for (int tail : tails) {
      int piece = otherEndOf(tail);
      letters.append(segments.spell(pieces[piece], 0));
      for (; overlapOf(piece) > 0; piece = successorOf(piece)) {
        letters.append(segments.spell(pieces[successorOf(piece)], overlapOf(piece)));
      }
    }
    return letters.toString();
  }
}
