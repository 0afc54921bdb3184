package dev.hunch.bench.transactions.stamp.container;

import static dev.hunch.bench.transactions.stamp.container.Nodes.BACK;
import static dev.hunch.bench.transactions.stamp.container.Nodes.EMPTY;
import static dev.hunch.bench.transactions.stamp.container.Nodes.FRONT;
import static dev.hunch.bench.transactions.stamp.container.Nodes.SLOTS;

import dev.hunch.Tx;

/** A first-in, first-out ring of values that are not negative. */
public final class TxQueue {
  private final TxRecords records;
  private final int capacity;
  private final int ring;

  public TxQueue(TxRecords records, int capacity) {
    this.records = records;
    this.capacity = capacity;
    this.ring = records.allocate(Nodes.queueWords(capacity));
  }

  public void add(Tx tx, int value) {
    int back = (int) records.get(tx, ring + BACK);
    if (after(back) == records.get(tx, ring + FRONT)) {
      throw new IllegalStateException("The queue is full, with " + capacity + " values");
    }
    records.set(tx, ring + SLOTS + back, value);
    records.set(tx, ring + BACK, after(back));
  }

  /** Removes the oldest value and returns it, or returns {@link Nodes#EMPTY}. */
  public int poll(Tx tx) {
    int front = (int) records.get(tx, ring + FRONT);
    if (front == records.get(tx, ring + BACK)) {
      return EMPTY;
    }
    int value = (int) records.get(tx, ring + SLOTS + front);
    records.set(tx, ring + FRONT, after(front));
    return value;
  }

  private int after(int slot) {
    return slot == capacity ? 0 : slot + 1;
  }
}
