package dev.hunch.internal.buffer;

import static dev.hunch.internal.memory.Cells.ENTRY_WORDS;
import static dev.hunch.internal.memory.Cells.OP_BITS;

import dev.hunch.internal.attempt.Abandoned;
import dev.hunch.internal.attempt.Running;
import dev.hunch.internal.buffer.BufferPool.Words;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.memory.Span;
import dev.hunch.internal.memory.Store;
import dev.hunch.internal.threads.Crew;
import org.jspecify.annotations.Nullable;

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
  private final BufferPool pool;
  private final Words block;
  private long[] words;
  private int end;
  private boolean grewForRestart;
  private @Nullable SharedReplay shared;

  /** How much of the log {@link #shared} holds. */
  private int sortedEnd;

  public WriteLog(Span span, BufferPool pool) {
    this.span = span;
    this.pool = pool;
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
  public boolean wantsRestart() {
    return grewForRestart;
  }

  int size() {
    return end / ENTRY_WORDS;
  }

  int op(int entry) {
    return opOf(words[entry * ENTRY_WORDS]);
  }

  static int opOf(long header) {
    return (int) header & ((1 << OP_BITS) - 1);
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
  public boolean matchesMemory(Crew crew) {
    return true;
  }

  @Override
  public void prepareCommit(Crew crew, long chunk) {
    int parts = SharedReplay.partsFor(size(), crew, chunk);
    if (parts > 1) {
      if (shared == null) {
        shared = new SharedReplay(span, pool.lendWords());
      }
      sortedEnd = shared.sort(words, end, parts) ? end : 0;
    }
  }

  @Override
  public void commit(Crew crew) {
    if (shared != null && end > 0 && sortedEnd == end) {
      shared.replay(crew);
    } else {
      replay(span, words, 0, end);
    }
  }

  /** Makes real the entries from word {@code first} to word {@code end}. */
  static void replay(Span span, long[] log, int first, int end) {
    if (span.size() == 1) {
      Region region = span.region(0);
      region.cells.replay(region.segment, log, first, end);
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
