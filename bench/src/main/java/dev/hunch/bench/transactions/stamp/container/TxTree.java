package dev.hunch.bench.transactions.stamp.container;

import static dev.hunch.bench.transactions.stamp.container.Links.NONE;
import static dev.hunch.bench.transactions.stamp.container.Nodes.BALANCE;
import static dev.hunch.bench.transactions.stamp.container.Nodes.LEFT;
import static dev.hunch.bench.transactions.stamp.container.Nodes.RIGHT;
import static dev.hunch.bench.transactions.stamp.container.Nodes.balanceChange;
import static dev.hunch.bench.transactions.stamp.container.Nodes.opposite;
import static dev.hunch.bench.transactions.stamp.container.Nodes.sideOf;

import dev.hunch.Tx;

/**
 * An AVL tree with {@code int} keys. A node never moves, and holds the user's fields from {@link
 * Nodes#PAYLOAD} on. Rebalancing stops where heights stop changing, so it seldom writes near the
 * root.
 */
public final class TxTree {
  private final TxRecords records;
  private final int nodeWords;
  private final int root;

  public TxTree(TxRecords records, int nodeWords) {
    this.records = records;
    this.nodeWords = nodeWords;
    this.root = records.allocate(1);
  }

  /** The node with this key, or {@link Links#NONE}. */
  public int find(Tx tx, int key) {
    long link = records.get(tx, root);
    while (link != NONE && Links.key(link) != key) {
      link = records.get(tx, Links.node(link) + sideOf(key, link));
    }
    return Links.node(link);
  }

  /** The node with this key. If it is new, its payload is zeros. */
  public int findOrInsert(Tx tx, int key) {
    int node = find(tx, key);
    if (node == NONE) {
      node = records.allocate(tx, nodeWords);
      attach(tx, root, Links.to(node, key));
    }
    return node;
  }

  /**
   * Takes out a key that is present. Its node stays usable until it is {@linkplain #free freed}.
   */
  public void unlink(Tx tx, int key) {
    detach(tx, root, key);
  }

  public void free(Tx tx, int node) {
    records.free(tx, node);
  }

  /** This tree as it stands in a snapshot of its records. */
  public PlainTree in(PlainRecords snapshot) {
    return new PlainTree(snapshot, nodeWords, root);
  }

  /** Says whether the subtree that hangs from {@code slot} has grown. */
  private boolean attach(Tx tx, int slot, long leaf) {
    long link = records.get(tx, slot);
    if (link == NONE) {
      records.set(tx, slot, leaf);
      return true;
    }
    int side = sideOf(Links.key(leaf), link);
    return attach(tx, Links.node(link) + side, leaf) && !rebalance(tx, slot, link, side);
  }

  /** Says whether the subtree that hangs from {@code slot} has shrunk. */
  private boolean detach(Tx tx, int slot, int key) {
    long link = records.get(tx, slot);
    int node = Links.node(link);
    if (Links.key(link) != key) {
      int side = sideOf(key, link);
      return detach(tx, node + side, key) && rebalance(tx, slot, link, opposite(side));
    }
    long left = records.get(tx, node + LEFT);
    long right = records.get(tx, node + RIGHT);
    if (left == NONE || right == NONE) {
      records.set(tx, slot, left == NONE ? right : left);
      return true;
    }
    long successor = leftmost(tx, right);
    boolean shrunk = detach(tx, node + RIGHT, Links.key(successor));
    for (int field = LEFT; field <= BALANCE; field++) {
      records.set(tx, Links.node(successor) + field, records.get(tx, node + field));
    }
    records.set(tx, slot, successor);
    return shrunk && rebalance(tx, slot, successor, LEFT);
  }

  private long leftmost(Tx tx, long link) {
    long left = records.get(tx, Links.node(link) + LEFT);
    return left == NONE ? link : leftmost(tx, left);
  }

  /**
   * Updates the balance after {@code side} has become one level taller relative to the other side,
   * and rotates if necessary. Says whether the two sides end up equally tall.
   */
  private boolean rebalance(Tx tx, int slot, long link, int side) {
    int node = Links.node(link);
    int change = balanceChange(side);
    long balance = records.get(tx, node + BALANCE);
    if (balance != change) {
      records.set(tx, node + BALANCE, balance + change);
      return balance != 0;
    }
    long childLink = records.get(tx, node + side);
    int child = Links.node(childLink);
    long childBalance = records.get(tx, child + BALANCE);
    if (childBalance != -change) {
      rotate(tx, slot, link, side);
      records.set(tx, node + BALANCE, change - childBalance);
      records.set(tx, child + BALANCE, childBalance - change);
      return childBalance != 0;
    }
    rotate(tx, node + side, childLink, opposite(side));
    int top = rotate(tx, slot, link, side);
    long topBalance = records.get(tx, top + BALANCE);
    records.set(tx, node + BALANCE, topBalance == change ? -change : 0);
    records.set(tx, child + BALANCE, topBalance == -change ? change : 0);
    records.set(tx, top + BALANCE, 0);
    return true;
  }

  /** Lifts the child on one side into its parent's place, and returns it. */
  private int rotate(Tx tx, int slot, long link, int side) {
    long childLink = records.get(tx, Links.node(link) + side);
    int inner = Links.node(childLink) + opposite(side);
    records.set(tx, Links.node(link) + side, records.get(tx, inner));
    records.set(tx, inner, link);
    records.set(tx, slot, childLink);
    return Links.node(childLink);
  }
}
