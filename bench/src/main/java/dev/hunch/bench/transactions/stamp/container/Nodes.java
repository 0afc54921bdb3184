package dev.hunch.bench.transactions.stamp.container;

/** The layouts that both versions of the containers share, and their sizes in words. */
public final class Nodes {
  static final int LEFT = 0;
  static final int RIGHT = 1;

  /** The height of the right subtree less that of the left. */
  static final int BALANCE = 2;

  /** The first field of a tree's node that is the user's. */
  public static final int PAYLOAD = 3;

  /** A list's node starts with its link, so a node is also the head of the rest of its list. */
  static final int VALUE = 1;

  public static final int LIST_NODE = 2;

  /** What {@code poll} returns for an empty queue. */
  public static final int EMPTY = -1;

  static final int FRONT = 0;
  static final int BACK = 1;
  static final int SLOTS = 2;

  private Nodes() {}

  /** One slot stays free, which tells a full ring from an empty one. */
  public static int queueWords(int capacity) {
    return SLOTS + capacity + 1;
  }

  public static int hashTableWords(int capacity) {
    return buckets(capacity) + capacity * LIST_NODE;
  }

  static int buckets(int capacity) {
    return 2 * Integer.highestOneBit(Math.max(1, capacity));
  }

  static int sideOf(int key, long link) {
    return key < Links.key(link) ? LEFT : RIGHT;
  }

  static int opposite(int side) {
    return RIGHT - side;
  }

  /** What a taller subtree on this side adds to the balance. */
  static int balanceChange(int side) {
    return 2 * side - 1;
  }
}
