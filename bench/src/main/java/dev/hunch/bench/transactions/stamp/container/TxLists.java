package dev.hunch.bench.transactions.stamp.container;

import static dev.hunch.bench.transactions.stamp.container.Links.NONE;
import static dev.hunch.bench.transactions.stamp.container.Nodes.LIST_NODE;
import static dev.hunch.bench.transactions.stamp.container.Nodes.VALUE;

import dev.hunch.Tx;

/**
 * Linked lists of {@code int} values, sorted by {@code int} keys. A list is named by its head: the
 * address of any field, which starts as zero. A node is the head of the nodes after it.
 */
public final class TxLists {
  private final TxRecords records;

  public TxLists(TxRecords records) {
    this.records = records;
  }

  /** The first node, or {@link Links#NONE}. */
  public int first(Tx tx, int head) {
    return Links.node(records.get(tx, head));
  }

  /** The first node with this key, or {@link Links#NONE}. */
  public int find(Tx tx, int head, int key) {
    long link = records.get(tx, head);
    while (link != NONE && Links.key(link) < key) {
      link = records.get(tx, Links.node(link));
    }
    return Links.key(link) == key ? Links.node(link) : NONE;
  }

  public int value(Tx tx, int node) {
    return (int) records.get(tx, node + VALUE);
  }

  /** Adds an entry, ahead of any others with its key. */
  public void add(Tx tx, int head, int key, int value) {
    int slot = head;
    long link = records.get(tx, slot);
    while (link != NONE && Links.key(link) < key) {
      slot = Links.node(link);
      link = records.get(tx, slot);
    }
    int node = records.allocate(tx, LIST_NODE);
    records.set(tx, node, link);
    records.set(tx, node + VALUE, value);
    records.set(tx, slot, Links.to(node, key));
  }

  /** Removes the first entry of a list that has one, and returns its value. */
  public int removeFirst(Tx tx, int head) {
    int node = first(tx, head);
    int value = value(tx, node);
    records.set(tx, head, records.get(tx, node));
    records.free(tx, node);
    return value;
  }

  /** Removes the first entry with this value, which must be present. */
  void remove(Tx tx, int head, int value) {
    int slot = head;
    for (int node = first(tx, slot); value(tx, node) != value; node = first(tx, slot)) {
      slot = node;
    }
    removeFirst(tx, slot);
  }
}
