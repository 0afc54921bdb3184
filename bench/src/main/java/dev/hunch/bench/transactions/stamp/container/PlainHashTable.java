package dev.hunch.bench.transactions.stamp.container;

import static dev.hunch.bench.transactions.stamp.container.Links.NONE;

import java.util.stream.IntStream;

/** The sequential version of {@link TxHashTable}, which describes its methods. */
public final class PlainHashTable {
  private final PlainLists chains;
  private final int buckets;
  private final int firstBucket;

  public PlainHashTable(PlainRecords records, int capacity) {
    this.chains = new PlainLists(records);
    this.buckets = Nodes.buckets(capacity);
    this.firstBucket = records.allocate(buckets);
  }

  public int find(int hash) {
    return chains.find(bucketOf(hash), hash);
  }

  public int findAfter(int entry, int hash) {
    return chains.find(entry, hash);
  }

  public int value(int entry) {
    return chains.value(entry);
  }

  public void add(int hash, int value) {
    chains.add(bucketOf(hash), hash, value);
  }

  public void remove(int hash, int value) {
    chains.remove(bucketOf(hash), value);
  }

  public int[] values() {
    IntStream.Builder values = IntStream.builder();
    for (int head = firstBucket; head < firstBucket + buckets; head++) {
      for (int entry = chains.first(head); entry != NONE; entry = chains.first(entry)) {
        values.add(value(entry));
      }
    }
    return values.build().toArray();
  }

  private int bucketOf(int hash) {
    return firstBucket + (hash & (buckets - 1));
  }
}
