package dev.hunch.bench.transactions.stamp.genome;

import static dev.hunch.bench.transactions.stamp.container.Links.NONE;

import dev.hunch.bench.transactions.stamp.container.Nodes;
import dev.hunch.bench.transactions.stamp.container.PlainHashTable;
import dev.hunch.bench.transactions.stamp.container.PlainRecords;
import java.util.stream.IntStream;

/** Takes the steps of {@link TxSequencer} one after another. */
final class PlainSequencer extends Sequencer {
  private final PlainHashTable distinct;
  private final PlainHashTable pool;
  private final int[] successors;
  private final int[] overlaps;
  private final int[] otherEnds;

  PlainSequencer(Sample sample) {
    super(sample);
    int capacity = sample.mostDistinct();
    PlainRecords records = new PlainRecords(2 * Nodes.hashTableWords(capacity));
    this.distinct = new PlainHashTable(records, capacity);
    this.pool = new PlainHashTable(records, capacity);
    this.successors = new int[capacity];
    this.overlaps = new int[capacity];
    this.otherEnds = IntStream.range(0, capacity).toArray();
  }

  @Override
  int successorOf(int piece) {
    return successors[piece];
  }

  @Override
  int overlapOf(int piece) {
    return overlaps[piece];
  }

  @Override
  int otherEndOf(int piece) {
    return otherEnds[piece];
  }

  @Override
  int[] distinctSegments() {
    for (int segment = 0; segment < segments.count(); segment++) {
      keepIfNew(segment);
    }
    return distinct.values();
  }

  @Override
  void poolAll(int[] heads, int overlap) {
    for (int head : heads) {
      pool(head, overlap);
    }
  }

  @Override
  void extendAll(int[] tails, int overlap) {
    for (int tail : tails) {
      extend(tail, overlap);
    }
  }

  private void keepIfNew(int segment) {
    int hash = segments.hash(segment, 0, segments.length());
    int entry = distinct.find(hash);
    for (; entry != NONE; entry = distinct.findAfter(entry, hash)) {
      if (segments.overlap(distinct.value(entry), segment, segments.length())) {
        return;
      }
    }
    distinct.add(hash, segment);
  }

  private void pool(int head, int overlap) {
    if (!isFirstRound(overlap)) {
      pool.remove(startHash(head, overlap + 1), head);
    }
    pool.add(startHash(head, overlap), head);
  }

  private void extend(int tail, int overlap) {
    int hash = endHash(tail, overlap);
    for (int entry = pool.find(hash); entry != NONE; entry = pool.findAfter(entry, hash)) {
      int head = pool.value(entry);
      int ownHead = otherEnds[tail];
      if (head != ownHead && fit(tail, head, overlap)) {
        int newTail = otherEnds[head];
        pool.remove(hash, head);
        successors[tail] = head;
        overlaps[tail] = overlap;
        otherEnds[ownHead] = newTail;
        otherEnds[newTail] = ownHead;
        return;
      }
    }
  }
}
