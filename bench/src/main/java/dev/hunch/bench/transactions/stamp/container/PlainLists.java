package dev.hunch.bench.transactions.stamp.container;

import static dev.hunch.bench.transactions.stamp.container.Links.NONE;
import static dev.hunch.bench.transactions.stamp.container.Nodes.LIST_NODE;
import static dev.hunch.bench.transactions.stamp.container.Nodes.VALUE;

/** The sequential version of {@link TxLists}, which describes its methods. */
public final class PlainLists {
  private final PlainRecords records;

  public PlainLists(PlainRecords records) {
    this.records = records;
  }

  public int first(int head) {
    return Links.node(records.get(head));
  }

  public int find(int head, int key) {
    long link = records.get(head);
    while (link != NONE && Links.key(link) < key) {
      link = records.get(Links.node(link));
    }
    return Links.key(link) == key ? Links.node(link) : NONE;
  }

  public int value(int node) {
    return (int) records.get(node + VALUE);
  }

  public void add(int head, int key, int value) {
    int slot = head;
    long link = records.get(slot);
    while (link != NONE && Links.key(link) < key) {
      slot = Links.node(link);
      link = records.get(slot);
    }
    int node = records.allocate(LIST_NODE);
    records.set(node, link);
    records.set(node + VALUE, value);
    records.set(slot, Links.to(node, key));
  }

  public int removeFirst(int head) {
    int node = first(head);
    int value = value(node);
    records.set(head, records.get(node));
    records.free(node, LIST_NODE);
    return value;
  }

  void remove(int head, int value) {
    int slot = head;
    for (int node = first(slot); value(node) != value; node = first(slot)) {
      slot = node;
    }
    removeFirst(slot);
  }
}
