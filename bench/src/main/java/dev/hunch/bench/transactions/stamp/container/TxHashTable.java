package dev.hunch.bench.transactions.stamp.container;

import static dev.hunch.bench.transactions.stamp.container.Links.NONE;

import dev.hunch.Tx;
import java.util.stream.IntStream;

/**
 * A hash table with a fixed number of chains. Values may share a hash, so the caller compares what
 * they stand for. It keeps no count, since all additions would conflict on that.
 */
public final class TxHashTable {
  private final TxLists chains;
  private final int buckets;
  private final int firstBucket;

  public TxHashTable(TxRecords records, int capacity) {
    this.chains = new TxLists(records);
    this.buckets = Nodes.buckets(capacity);
    this.firstBucket = records.allocate(buckets);
  }

  /** The first entry with this hash, or {@link Links#NONE}. */
  public int find(Tx tx, int hash) {
    return chains.find(tx, bucketOf(hash), hash);
  }

  /** The next entry with this hash, or {@link Links#NONE}. */
  public int findAfter(Tx tx, int entry, int hash) {
    return chains.find(tx, entry, hash);
  }

  public int value(Tx tx, int entry) {
    return chains.value(tx, entry);
  }

  public void add(Tx tx, int hash, int value) {
    chains.add(tx, bucketOf(hash), hash, value);
  }

  /** Removes a value that is present under this hash, and under no other. */
  public void remove(Tx tx, int hash, int value) {
    chains.remove(tx, bucketOf(hash), value);
  }

  public int[] values(Tx tx) {
    IntStream.Builder values = IntStream.builder();
    for (int head = firstBucket; head < firstBucket + buckets; head++) {
      for (int entry = chains.first(tx, head); entry != NONE; entry = chains.first(tx, entry)) {
        values.add(value(tx, entry));
      }
    }
    return values.build().toArray();
  }

  private int bucketOf(int hash) {
    return firstBucket + (hash & (buckets - 1));
  }
}
