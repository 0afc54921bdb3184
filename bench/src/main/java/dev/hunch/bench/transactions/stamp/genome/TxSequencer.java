package dev.hunch.bench.transactions.stamp.genome;

import static dev.hunch.bench.transactions.stamp.container.Links.NONE;

import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.Tx;
import dev.hunch.bench.transactions.stamp.container.Nodes;
import dev.hunch.bench.transactions.stamp.container.TxHashTable;
import dev.hunch.bench.transactions.stamp.container.TxRecords;
import java.lang.foreign.Arena;
import java.util.stream.IntStream;

/**
 * The transactional version: each batch of segments, each head that is pooled and each tail that is
 * extended is one block.
 */
final class TxSequencer extends Sequencer {
  /** Most segments are duplicates and only read, so batches of them seldom conflict. */
  private static final int BATCH = 12;

  private final Hunch hunch;
  private final TxHashTable distinct;
  private final TxHashTable pool;
  private final IntArray successors;
  private final IntArray overlaps;
  private final IntArray otherEnds;

  TxSequencer(Sample sample, Hunch hunch, Arena arena) {
    super(sample);
    int capacity = sample.mostDistinct();
    TxRecords records = new TxRecords(hunch, arena, 2 * Nodes.hashTableWords(capacity));
    this.hunch = hunch;
    this.distinct = new TxHashTable(records, capacity);
    this.pool = new TxHashTable(records, capacity);
    this.successors = IntArray.allocate(arena, capacity);
    this.overlaps = IntArray.allocate(arena, capacity);
    this.otherEnds = IntArray.copyOf(arena, IntStream.range(0, capacity).toArray());
  }

  @Override
  int successorOf(int piece) {
    return successors.get(piece);
  }

  @Override
  int overlapOf(int piece) {
    return overlaps.get(piece);
  }

  @Override
  int otherEndOf(int piece) {
    return otherEnds.get(piece);
  }

  @Override
  int[] distinctSegments() {
    hunch.forRangeUnordered(
        0,
        Math.ceilDiv(segments.count(), BATCH),
        (tx, batch) -> {
          int end = Math.min(segments.count(), (batch + 1) * BATCH);
          for (int segment = batch * BATCH; segment < end; segment++) {
            keepIfNew(tx, segment);
          }
        });
    return hunch.atomicallyGet(
        tx -> {
          // No other block runs now, so a read set would be wasted.
          tx.irrevocable();
          return distinct.values(tx);
        });
  }

  @Override
  void poolAll(int[] heads, int overlap) {
    hunch.forRangeUnordered(0, heads.length, (tx, i) -> pool(tx, heads[i], overlap));
  }

  @Override
  void extendAll(int[] tails, int overlap) {
    hunch.forRangeUnordered(0, tails.length, (tx, i) -> extend(tx, tails[i], overlap));
  }

  private void keepIfNew(Tx tx, int segment) {
    int hash = segments.hash(segment, 0, segments.length());
    int entry = distinct.find(tx, hash);
    for (; entry != NONE; entry = distinct.findAfter(tx, entry, hash)) {
      if (segments.overlap(distinct.value(tx, entry), segment, segments.length())) {
        return;
      }
    }
    distinct.add(tx, hash, segment);
  }

  private void pool(Tx tx, int head, int overlap) {
    if (!isFirstRound(overlap)) {
      pool.remove(tx, startHash(head, overlap + 1), head);
    }
    pool.add(tx, startHash(head, overlap), head);
  }

  private void extend(Tx tx, int tail, int overlap) {
    int hash = endHash(tail, overlap);
    for (int entry = pool.find(tx, hash); entry != NONE; entry = pool.findAfter(tx, entry, hash)) {
      int head = pool.value(tx, entry);
      int ownHead = otherEnds.get(tx, tail);
      if (head != ownHead && fit(tail, head, overlap)) {
        int newTail = otherEnds.get(tx, head);
        pool.remove(tx, hash, head);
        successors.set(tx, tail, head);
        overlaps.set(tx, tail, overlap);
        otherEnds.set(tx, ownHead, newTail);
        otherEnds.set(tx, newTail, ownHead);
        return;
      }
    }
  }
}
