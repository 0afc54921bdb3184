package dev.hunch.bench.transactions.stamp.container;

import static dev.hunch.bench.transactions.stamp.container.Links.NONE;
import static dev.hunch.bench.transactions.stamp.container.Nodes.BALANCE;
import static dev.hunch.bench.transactions.stamp.container.Nodes.LEFT;
import static dev.hunch.bench.transactions.stamp.container.Nodes.RIGHT;
import static dev.hunch.bench.transactions.stamp.container.Nodes.balanceChange;
import static dev.hunch.bench.transactions.stamp.container.Nodes.opposite;
import static dev.hunch.bench.transactions.stamp.container.Nodes.sideOf;

import dev.hunch.bench.transactions.WrongAnswerException;

/** The sequential version of {@link TxTree}, which describes its methods. */
public final class PlainTree {
  /** Receives each node of a tree. */
  public interface Visitor {
    void visit(int key, int node);
  }

  private final PlainRecords records;
  private final int nodeWords;
  private final int root;

  public PlainTree(PlainRecords records, int nodeWords) {
    this(records, nodeWords, records.allocate(1));
  }

  PlainTree(PlainRecords records, int nodeWords, int root) {
    this.records = records;
    this.nodeWords = nodeWords;
    this.root = root;
  }

  public int find(int key) {
    long link = records.get(root);
    while (link != NONE && Links.key(link) != key) {
      link = records.get(Links.node(link) + sideOf(key, link));
    }
    return Links.node(link);
  }

  public int findOrInsert(int key) {
    int node = find(key);
    if (node == NONE) {
      node = records.allocate(nodeWords);
      attach(root, Links.to(node, key));
    }
    return node;
  }

  public void unlink(int key) {
    detach(root, key);
  }

  public void free(int node) {
    records.free(node, nodeWords);
  }

  /**
   * Visits the nodes in the order of their keys.
   *
   * @throws WrongAnswerException if the tree is out of order or out of balance
   */
  public void inspect(Visitor visitor) {
    inspect(records.get(root), Long.MIN_VALUE, Long.MAX_VALUE, visitor);
  }

  /** Returns the height of a subtree whose keys must lie strictly between two bounds. */
  private int inspect(long link, long above, long below, Visitor visitor) {
    if (link == NONE) {
      return 0;
    }
    int key = Links.key(link);
    int node = Links.node(link);
    if (key <= above || key >= below) {
      throw new WrongAnswerException("A tree is out of order at key " + key);
    }
    int left = inspect(records.get(node + LEFT), above, key, visitor);
    visitor.visit(key, node);
    int right = inspect(records.get(node + RIGHT), key, below, visitor);
    if (Math.abs(right - left) > 1 || records.get(node + BALANCE) != right - left) {
      throw new WrongAnswerException("A tree is out of balance at key " + key);
    }
    return 1 + Math.max(left, right);
  }

  private boolean attach(int slot, long leaf) {
    long link = records.get(slot);
    if (link == NONE) {
      records.set(slot, leaf);
      return true;
    }
    int side = sideOf(Links.key(leaf), link);
    return attach(Links.node(link) + side, leaf) && !rebalance(slot, link, side);
  }

  private boolean detach(int slot, int key) {
    long link = records.get(slot);
    int node = Links.node(link);
    if (Links.key(link) != key) {
      int side = sideOf(key, link);
      return detach(node + side, key) && rebalance(slot, link, opposite(side));
    }
    long left = records.get(node + LEFT);
    long right = records.get(node + RIGHT);
    if (left == NONE || right == NONE) {
      records.set(slot, left == NONE ? right : left);
      return true;
    }
    long successor = leftmost(right);
    boolean shrunk = detach(node + RIGHT, Links.key(successor));
    for (int field = LEFT; field <= BALANCE; field++) {
      records.set(Links.node(successor) + field, records.get(node + field));
    }
    records.set(slot, successor);
    return shrunk && rebalance(slot, successor, LEFT);
  }

  private long leftmost(long link) {
    long left = records.get(Links.node(link) + LEFT);
    return left == NONE ? link : leftmost(left);
  }

  private boolean rebalance(int slot, long link, int side) {
    int node = Links.node(link);
    int change = balanceChange(side);
    long balance = records.get(node + BALANCE);
    if (balance != change) {
      records.set(node + BALANCE, balance + change);
      return balance != 0;
    }
    long childLink = records.get(node + side);
    int child = Links.node(childLink);
    long childBalance = records.get(child + BALANCE);
    if (childBalance != -change) {
      rotate(slot, link, side);
      records.set(node + BALANCE, change - childBalance);
      records.set(child + BALANCE, childBalance - change);
      return childBalance != 0;
    }
    rotate(node + side, childLink, opposite(side));
    int top = rotate(slot, link, side);
    long topBalance = records.get(top + BALANCE);
    records.set(node + BALANCE, topBalance == change ? -change : 0);
    records.set(child + BALANCE, topBalance == -change ? change : 0);
    records.set(top + BALANCE, 0);
    return true;
  }

  private int rotate(int slot, long link, int side) {
    long childLink = records.get(Links.node(link) + side);
    int inner = Links.node(childLink) + opposite(side);
    records.set(Links.node(link) + side, records.get(inner));
    records.set(inner, link);
    records.set(slot, childLink);
    return Links.node(childLink);
  }
}
