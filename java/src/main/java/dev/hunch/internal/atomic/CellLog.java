package dev.hunch.internal.atomic;

import java.util.Arrays;

/** Cells with a value each, in the order they were added. An entry is named by its ordinal. */
public class CellLog {
  private static final int ENTRY_WORDS = 3;
  private static final int FIRST_ENTRIES = 64;
  private static final int OP_BITS = 8;

  private long[] words = new long[FIRST_ENTRIES * ENTRY_WORDS];
  public int size;

  public final void append(Access access, int op, long offset, long value) {
    if (!tryAppend(access, op, offset, value)) {
      words = Arrays.copyOf(words, Math.multiplyExact(2, words.length));
      var _ = tryAppend(access, op, offset, value);
    }
  }

  /** False if the log is full. */
  public final boolean tryAppend(Access access, int op, long offset, long value) {
    long[] log = words;
    int at = size * ENTRY_WORDS;
    if (at + 2 >= log.length) {
      return false;
    }
    log[at] = (long) access.number << OP_BITS | op;
    log[at + 1] = offset;
    log[at + 2] = value;
    size++;
    return true;
  }

  public final boolean isEmpty() {
    return size == 0;
  }

  final int accessNumber(int entry) {
    return (int) (words[entry * ENTRY_WORDS] >>> OP_BITS);
  }

  public final int op(int entry) {
    return (int) words[entry * ENTRY_WORDS] & ((1 << OP_BITS) - 1);
  }

  public final long offset(int entry) {
    return words[entry * ENTRY_WORDS + 1];
  }

  public final long value(int entry) {
    return words[entry * ENTRY_WORDS + 2];
  }

  final void setValue(int entry, long value) {
    words[entry * ENTRY_WORDS + 2] = value;
  }
}
