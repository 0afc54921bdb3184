package dev.hunch.bench.transactions.stamp.bayes;

/** Counts records. A record, like a set of variables, is a word with one bit for each variable. */
interface Counts {
  /**
   * Writes the contingency table of {@code variables} to the start of {@code table}. A cell's index
   * holds their values, with the lowest variable's in the lowest bit.
   */
  void tabulate(long variables, int[] table);
}
