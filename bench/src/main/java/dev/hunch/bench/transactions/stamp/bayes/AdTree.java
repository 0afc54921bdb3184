package dev.hunch.bench.transactions.stamp.bayes;

import java.util.Arrays;

/**
 * An all-dimensions tree (Moore and Lee, 1998), which counts records without looking at most of
 * them. Immutable.
 *
 * <p>A node stands for the records that match a query. For each variable below the query's lowest,
 * it has one child: the records with the rarer value. The commoner value's counts follow by
 * subtraction. A node with few records lists them instead of having children.
 */
final class AdTree implements Counts {
  /** About the most records that all lists together may hold. */
  private static final double LIST_BUDGET = 1 << 24;

  private static final int SHORTEST_LIST = 16;

  private sealed interface Node {}

  private static final class Leaf implements Node {
    final long[] rows;

    Leaf(long[] rows) {
      this.rows = rows;
    }
  }

  private static final class Branch implements Node {
    final int count;
    final Node[] rarer;

    /** The variables whose rarer value is 1. */
    long rareOnes;

    Branch(int count, int variables) {
      this.count = count;
      rarer = new Node[variables];
    }
  }

  private final int longestList;
  private final Node root;

  AdTree(Records records) {
    longestList = longestList(records.variables, records.rows.length);
    root = grow(records.rows, records.variables);
  }

  @Override
  public void tabulate(long variables, int[] table) {
    tabulate(root, variables, table, 0);
  }

  /** Each level at least halves the records of a node, and multiplies the nodes. */
  private static int longestList(int variables, int count) {
    int length = count;
    double nodes = 1;
    for (int depth = 1; length / 2 >= SHORTEST_LIST; depth++) {
      nodes = nodes * (variables - depth + 1) / depth;
      if (nodes * length / 2 > LIST_BUDGET) {
        break;
      }
      length /= 2;
    }
    return length;
  }

  private Node grow(long[] rows, int variables) {
    if (rows.length <= longestList && variables > 0) {
      return new Leaf(rows);
    }
    var branch = new Branch(rows.length, variables);
    for (int variable = 0; variable < variables; variable++) {
      long bit = 1L << variable;
      long ones = Arrays.stream(rows).filter(row -> (row & bit) != 0).count();
      long rare = 2 * ones <= rows.length ? bit : 0;
      branch.rareOnes |= rare;
      branch.rarer[variable] =
          grow(Arrays.stream(rows).filter(row -> (row & bit) == rare).toArray(), variable);
    }
    return branch;
  }

  private static void tabulate(Node node, long variables, int[] table, int offset) {
    switch (node) {
      case Leaf leaf when variables == 0 -> table[offset] = leaf.rows.length;
      case Leaf leaf -> Records.tabulate(leaf.rows, variables, table, offset);
      case Branch branch when variables == 0 -> table[offset] = branch.count;
      case Branch branch -> split(branch, variables, table, offset);
    }
  }

  private static void split(Branch branch, long variables, int[] table, int offset) {
    long highest = Long.highestOneBit(variables);
    long rest = variables - highest;
    int half = 1 << Long.bitCount(rest);
    boolean oneIsRare = (branch.rareOnes & highest) != 0;
    int rare = oneIsRare ? offset + half : offset;
    int common = oneIsRare ? offset : offset + half;
    tabulate(branch.rarer[Long.numberOfTrailingZeros(highest)], rest, table, rare);
    tabulate(branch, rest, table, common);
    for (int cell = 0; cell < half; cell++) {
      table[common + cell] -= table[rare + cell];
    }
  }
}
