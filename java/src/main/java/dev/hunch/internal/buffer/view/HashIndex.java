package dev.hunch.internal.buffer.view;

import static dev.hunch.internal.memory.Hashing.hash;

import dev.hunch.internal.buffer.view.BufferPool.Words;
import java.util.Arrays;

/**
 * A hash table of fixed-size records, with open addressing. Records are stored in the order of
 * their first use, and each starts with its key. A record is named by its position in {@link
 * #records}.
 */
final class HashIndex {
  static final int ABSENT = -1;

  private static final int MIN_SLOTS = 16;
  private static final int SLOTS_PER_RECORD = 2;

  /** Replaced when it grows. */
  long[] records;

  private final Buffer owner;
  private final int recordWords;
  private final Words recordSlab;
  private final Words slotSlab;

  /** A slot holds a record's position plus one, or 0. Only the first {@code mask + 1} are used. */
  private long[] slots = new long[1];

  private int mask;
  private int end;

  /** When {@link #end} reaches this, the records or the slots must grow. */
  private int limit;

  /** The empty slot at which the last failed search ended. */
  private int vacancy;

  HashIndex(Buffer owner, int recordWords, BufferPool pool) {
    this.owner = owner;
    this.recordWords = recordWords;
    this.recordSlab = pool.lendWords();
    this.slotSlab = pool.lendWords();
    this.records = recordSlab.array();
  }

  int find(long key) {
    for (int slot = hash(key) & mask; ; slot = (slot + 1) & mask) {
      int position = (int) slots[slot] - 1;
      if (position == ABSENT) {
        vacancy = slot;
        return ABSENT;
      }
      if (records[position] == key) {
        return position;
      }
    }
  }

  /** Adds the key that {@link #find} has just missed. The rest of its record is arbitrary. */
  int add(long key) {
    if (end == limit) {
      grow();
      var _ = find(key);
    }
    int position = end;
    records[position] = key;
    slots[vacancy] = position + 1L;
    end = position + recordWords;
    return position;
  }

  int size() {
    return end / recordWords;
  }

  long usedBytes() {
    return (long) size() * (recordWords + SLOTS_PER_RECORD) * Long.BYTES;
  }

  void clear() {
    if (end > 0) {
      // Shrink an index that one large chunk grew, since every later chunk pays to clear it.
      int count = mask + 1;
      boolean oversized = count > MIN_SLOTS && count / 8 > size() * SLOTS_PER_RECORD;
      end = 0;
      index(oversized ? count / 2 : count);
    }
  }

  private void grow() {
    if (end + recordWords > records.length) {
      records = reserve(recordSlab, end + (long) recordWords, 2L * end);
    }
    int count = mask + 1;
    if ((size() + 1) * SLOTS_PER_RECORD > count) {
      count = Math.max(MIN_SLOTS, 2 * count);
      slots = reserve(slotSlab, count, count);
    }
    index(count);
  }

  private long[] reserve(Words slab, long needed, long wanted) {
    if (slab.array().length < needed && !slab.reserve(needed, wanted)) {
      throw owner.overflow();
    }
    return slab.array();
  }

  private void index(int count) {
    Arrays.fill(slots, 0, count, 0);
    mask = count - 1;
    limit = Math.min(count / SLOTS_PER_RECORD, records.length / recordWords) * recordWords;
    for (int position = 0; position < end; position += recordWords) {
      var _ = find(records[position]);
      slots[vacancy] = position + 1L;
    }
  }
}
