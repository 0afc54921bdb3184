package dev.hunch.internal.tx;

import static dev.hunch.internal.memory.Cells.ENTRY_WORDS;
import static dev.hunch.internal.memory.Cells.OP_BITS;

import dev.hunch.internal.memory.BufferPool;
import dev.hunch.internal.memory.BufferPool.Words;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.memory.Span;
import dev.hunch.internal.memory.Store;

/**
 * Writes and reductions in the order they were made. Replaying every addend in that order is what
 * makes floating-point sums exact. An entry is named by its ordinal.
 *
 * <p>It is a Java array, since an append is inlined into the user's innermost loop, where a
 * segment's checks would triple its cost.
 */
public final class WriteLog extends Buffer {
  private static final int GROWTH = 4;

  private final Span span;
  private final Words block;
  private long[] words;
  private int end;
  private boolean grewForRestart;

  public WriteLog(Span span, BufferPool pool) {
    this.span = span;
    this.block = pool.lendWords();
    this.words = block.array();
  }

  public void append(int op, long offset, long operand) {
    if (isFull()) {
      grow();
    }
    put(op, offset, operand);
  }

  /**
   * Like {@link #append}, but a full log grows and then abandons the attempt, to be restarted. A
   * call that returned, however rare, would stop the JIT from keeping anything in registers across
   * the loop that this is inlined in.
   */
  public void appendOrRestart(int op, long offset, long operand) {
    if (isFull()) {
      throw growForRestart();
    }
    put(op, offset, operand);
  }

  private boolean isFull() {
    return end + 1 >= words.length;
  }

  private void put(int op, long offset, long operand) {
    int at = end;
    words[at + 1] = operand;
    words[at] = offset << OP_BITS | op;
    end = at + ENTRY_WORDS;
  }

  private void grow() {
    if (!block.reserve(end + (long) ENTRY_WORDS, (long) GROWTH * end)) {
      throw overflow();
    }
    words = block.array();
  }

  private Abandoned growForRestart() {
    grow();
    grewForRestart = true;
    return Running.abandon();
  }

  @Override
  public boolean grewForRestart() {
    return grewForRestart;
  }

  int size() {
    return end / ENTRY_WORDS;
  }

  int op(int entry) {
    return (int) words[entry * ENTRY_WORDS] & ((1 << OP_BITS) - 1);
  }

  long offset(int entry) {
    return words[entry * ENTRY_WORDS] >>> OP_BITS;
  }

  long operand(int entry) {
    return words[entry * ENTRY_WORDS + 1];
  }

  void withdraw(int entry) {
    words[entry * ENTRY_WORDS] = offset(entry) << OP_BITS | Op.KEEP;
  }

  @Override
  public boolean matchesMemory(Crew crew) {
    return true;
  }

  @Override
  public void commit(Crew crew) {
    if (span.size() == 1) {
      Region region = span.region(0);
      region.cells.replay(region.segment, words, end);
    } else {
      commitTo(span);
    }
  }

  @Override
  public boolean matches(Store store) {
    return true;
  }

  @Override
  public void commitTo(Store store) {
    for (int entry = 0; entry < size(); entry++) {
      if (op(entry) != Op.KEEP) {
        store.apply(op(entry), offset(entry), operand(entry));
      }
    }
  }

  @Override
  public boolean hasWrites() {
    return end > 0;
  }

  @Override
  public long usedBytes() {
    return (long) end * Long.BYTES;
  }

  @Override
  public void clear() {
    super.clear();
    end = 0;
    grewForRestart = false;
  }
}
