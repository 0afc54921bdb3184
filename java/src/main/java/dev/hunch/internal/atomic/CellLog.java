package dev.hunch.internal.atomic;

import java.util.Arrays;

/**
 * A list of cells, each with a value, in the order in which they were added. An entry is named by
 * its ordinal.
 */
public class CellLog {
  static final int OP_BITS = 8;

  // The words of an entry, after its header.
  private static final int OFFSET = 1;
  private static final int VALUE = 2;
  private static final int WORD = 3;

  private static final int ENTRY_SHIFT = 2;
  private static final int FIRST_ENTRIES = 64;

  private long[] words = new long[FIRST_ENTRIES << ENTRY_SHIFT];

  public int size;

  public final void append(BlockView view, int op, long offset, long value) {
    if (!tryAppend(view, op, offset, value, view.wordAt(offset))) {
      words = Arrays.copyOf(words, Math.multiplyExact(2, words.length));
      var _ = tryAppend(view, op, offset, value, view.wordAt(offset));
    }
  }

  /**
   * Appends an entry without growing the log. Returns false if the log is full.
   *
   * @param word as {@link BlockView#wordAt}
   */
  public final boolean tryAppend(BlockView view, int op, long offset, long value, long word) {
    long[] log = words;
    int at = size << ENTRY_SHIFT;
    if (at < 0 || at >= log.length - WORD) {
      return false;
    }
    log[at + WORD] = word;
    log[at + VALUE] = value;
    log[at + OFFSET] = offset;
    log[at] = view.header | op;
    size++;
    return true;
  }

  public final boolean isEmpty() {
    return size == 0;
  }

  final int viewNumber(int entry) {
    return (int) (words[entry << ENTRY_SHIFT] >>> OP_BITS);
  }

  public final int op(int entry) {
    return (int) words[entry << ENTRY_SHIFT] & ((1 << OP_BITS) - 1);
  }

  public final long offset(int entry) {
    return words[(entry << ENTRY_SHIFT) + OFFSET];
  }

  public final long value(int entry) {
    return words[(entry << ENTRY_SHIFT) + VALUE];
  }

  public final long word(int entry) {
    return words[(entry << ENTRY_SHIFT) + WORD];
  }

  final void setValue(int entry, long value) {
    words[(entry << ENTRY_SHIFT) + VALUE] = value;
  }
}
