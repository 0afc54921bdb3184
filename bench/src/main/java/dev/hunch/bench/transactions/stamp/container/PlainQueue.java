package dev.hunch.bench.transactions.stamp.container;

import static dev.hunch.bench.transactions.stamp.container.Nodes.BACK;
import static dev.hunch.bench.transactions.stamp.container.Nodes.EMPTY;
import static dev.hunch.bench.transactions.stamp.container.Nodes.FRONT;
import static dev.hunch.bench.transactions.stamp.container.Nodes.SLOTS;

/** The sequential version of {@link TxQueue}, which describes its methods. */
public final class PlainQueue {
  private final PlainRecords records;
  private final int capacity;
  private final int ring;

  public PlainQueue(PlainRecords records, int capacity) {
    this.records = records;
    this.capacity = capacity;
    this.ring = records.allocate(Nodes.queueWords(capacity));
  }

  public void add(int value) {
    int back = (int) records.get(ring + BACK);
    if (after(back) == records.get(ring + FRONT)) {
      throw new IllegalStateException("The queue is full, with " + capacity + " values");
    }
    records.set(ring + SLOTS + back, value);
    records.set(ring + BACK, after(back));
  }

  public int poll() {
    int front = (int) records.get(ring + FRONT);
    if (front == records.get(ring + BACK)) {
      return EMPTY;
    }
    int value = (int) records.get(ring + SLOTS + front);
    records.set(ring + FRONT, after(front));
    return value;
  }

  private int after(int slot) {
    return slot == capacity ? 0 : slot + 1;
  }
}
