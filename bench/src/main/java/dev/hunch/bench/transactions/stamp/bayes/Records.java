package dev.hunch.bench.transactions.stamp.bayes;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Observations of binary variables, counted by looking at each. */
final class Records implements Counts {
  final int variables;
  final long[] rows;

  Records(int variables, long[] rows) {
    this.variables = variables;
    this.rows = rows;
  }

  /**
   * Samples a random network, in which each variable has {@code tries} chances of {@code percent}
   * in a hundred to get a parent. Parents come earlier in a random order, so there is no cycle.
   */
  static Records sample(int variables, int count, int tries, int percent, long seed) {
    var random = new SplittableRandom(seed);
    int[] order = new int[variables];
    for (int i = 0; i < variables; i++) {
      int place = random.nextInt(i + 1);
      order[i] = order[place];
      order[place] = i;
    }
    long[] rows = new long[count];
    for (int i = 0; i < variables; i++) {
      long parents = 0;
      for (int attempt = 0; i > 0 && attempt < tries; attempt++) {
        parents |= random.nextInt(100) < percent ? 1L << order[random.nextInt(i)] : 0;
      }
      double[] chances = random.doubles(1L << Long.bitCount(parents)).toArray();
      for (int row = 0; row < count; row++) {
        if (random.nextDouble() < chances[(int) Long.compress(rows[row], parents)]) {
          rows[row] |= 1L << order[i];
        }
      }
    }
    return new Records(variables, rows);
  }

  @Override
  public void tabulate(long variables, int[] table) {
    tabulate(rows, variables, table, 0);
  }

  static void tabulate(long[] rows, long variables, int[] table, int offset) {
    Arrays.fill(table, offset, offset + (1 << Long.bitCount(variables)), 0);
    for (long row : rows) {
      table[offset + (int) Long.compress(row, variables)]++;
    }
  }
}
