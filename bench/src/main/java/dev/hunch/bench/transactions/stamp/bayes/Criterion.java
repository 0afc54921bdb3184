package dev.hunch.bench.transactions.stamp.bayes;

import java.util.Arrays;

/**
 * Scores a network by its log-likelihood, less a penalty for each edge. Scores are in fixed point:
 * gains then add up exactly in any order, and rounding cannot make the search cycle.
 */
final class Criterion {
  static final double UNITS_PER_NAT = 1 << 20;

  /** The table of a variable with more parents would have far more cells than there are records. */
  static final int MOST_PARENTS = 16;

  final int mostParents;

  /** Weighs the gain of a removal or reversal against that of an insertion. */
  final double quality;

  private final long edgePenalty;
  private final long[] nLogN;

  /** Each edge costs {@code penalty} times what Schwarz's criterion charges for a parameter. */
  Criterion(int records, int penalty, int mostParents, double quality) {
    this.mostParents = mostParents;
    this.quality = quality;
    edgePenalty = Math.round(penalty * Math.log(records) / 2 * UNITS_PER_NAT);
    nLogN = new long[records + 1];
    Arrays.setAll(nLogN, n -> n == 0 ? 0 : Math.round(n * Math.log(n) * UNITS_PER_NAT));
  }

  /** The part of the score that is due to one variable, from the table of it and its parents. */
  long score(int variable, long parents, int[] table) {
    int own = 1 << Long.bitCount(parents & ((1L << variable) - 1));
    int cells = 2 << Long.bitCount(parents);
    long score = -edgePenalty * Long.bitCount(parents);
    for (int start = 0; start < cells; start += 2 * own) {
      for (int cell = start; cell < start + own; cell++) {
        int zeros = table[cell];
        int ones = table[cell + own];
        score += nLogN[zeros] + nLogN[ones] - nLogN[zeros + ones];
      }
    }
    return score;
  }
}
