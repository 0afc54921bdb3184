package dev.hunch.bench.transactions.stamp.container;

/**
 * The words that join the nodes of trees and lists. A link holds a node's key beside its address,
 * so each step of a search is one read.
 */
public final class Links {
  /** Neither a node nor a link. A new record's fields all hold it. */
  public static final int NONE = 0;

  private Links() {}

  static long to(int node, int key) {
    return ((long) key << Integer.SIZE) | node;
  }

  static int node(long link) {
    return (int) link;
  }

  static int key(long link) {
    return (int) (link >> Integer.SIZE);
  }
}
