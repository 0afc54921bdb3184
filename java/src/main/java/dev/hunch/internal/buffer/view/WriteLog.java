package dev.hunch.internal.buffer.view;

import static dev.hunch.internal.memory.Cells.ENTRY_WORDS;
import static dev.hunch.internal.memory.Cells.OP_BITS;
import static dev.hunch.internal.memory.Cells.opOf;

import dev.hunch.internal.attempt.AbortSignal;
import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.buffer.view.BufferPool.Words;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Span;
import dev.hunch.internal.memory.Store;
import dev.hunch.internal.threads.WorkSharing;
import org.jspecify.annotations.Nullable;

/**
 * Logs writes and reductions in the order in which they were made. Replaying every addend in that
 * order is what makes floating-point sums exact. An entry is named by its ordinal.
 *
 * <p>It is a Java array, since an append is inlined into the user's innermost loop, where a
 * segment's checks would triple its cost.
 */
public final class WriteLog extends Buffer {
  private static final int GROWTH = 4;

  private final Span span;
  private final BufferPool pool;
  private final Words slab;
  private long[] words;
  private int end;
  private boolean grewForRestart;
  private @Nullable SharedReplay shared;

  /** How much of the log {@link #shared} holds. */
  private int sortedEnd;

  public WriteLog(Span span, BufferPool pool) {
    this.span = span;
    this.pool = pool;
    this.slab = pool.lendWords();
    this.words = slab.array();
  }

  public void append(int op, long offset, long operand) {
    if (isFull()) {
      grow();
    }
    put(op, offset, operand);
  }

  /**
   * As {@link #append}, but a full log grows and then abandons the attempt, which is restarted. A
   * call that returned, however rarely, would stop the JIT from keeping values in registers across
   * the user's loop.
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
    if (!slab.reserve(end + (long) ENTRY_WORDS, (long) GROWTH * end)) {
      throw overflow();
    }
    words = slab.array();
  }

  private AbortSignal growForRestart() {
    grow();
    grewForRestart = true;
    return CurrentAttempt.abandon();
  }

  @Override
  public boolean wantsRestart() {
    return grewForRestart;
  }

  int size() {
    return end / ENTRY_WORDS;
  }

  int op(int entry) {
    return opOf(words[entry * ENTRY_WORDS]);
  }

  long offset(int entry) {
    return words[entry * ENTRY_WORDS] >>> OP_BITS;
  }

  long operand(int entry) {
    return words[entry * ENTRY_WORDS + 1];
  }

  void withdraw(int entry) {
    words[entry * ENTRY_WORDS] = offset(entry) << OP_BITS | Op.KEEP;
    sortedEnd = 0;
  }

  @Override
  public boolean matchesMemory(WorkSharing sharing) {
    return true;
  }

  @Override
  public void prepareCommit(WorkSharing sharing, long chunk) {
    int parts = SharedReplay.partsFor(size(), sharing, chunk);
    if (parts > 1) {
      if (shared == null) {
        shared = new SharedReplay(span, pool.lendWords());
      }
      sortedEnd = shared.sort(words, end, parts) ? end : 0;
    }
  }

  @Override
  public void commit(WorkSharing sharing) {
    if (shared != null && end > 0 && sortedEnd == end) {
      shared.replay(sharing);
    } else {
      replay(span, words, 0, end);
    }
  }

  /** Applies the entries from word {@code first} to word {@code end} to memory. */
  static void replay(Span span, long[] log, int first, int end) {
    if (span.size() == 1) {
      ArrayData data = span.data(0);
      data.cells.replay(data.segment, log, first, end);
    } else {
      applyEach(span, log, first, end);
    }
  }

  @Override
  public boolean matches(Store store) {
    return true;
  }

  @Override
  public void commitTo(Store store) {
    applyEach(store, words, 0, end);
  }

  private static void applyEach(Store store, long[] log, int first, int end) {
    for (int at = first; at < end; at += ENTRY_WORDS) {
      if (opOf(log[at]) != Op.KEEP) {
        store.apply(opOf(log[at]), log[at] >>> OP_BITS, log[at + 1]);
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
    sortedEnd = 0;
    grewForRestart = false;
  }
}
