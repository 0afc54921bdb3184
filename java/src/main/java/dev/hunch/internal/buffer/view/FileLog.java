package dev.hunch.internal.buffer.view;

import static dev.hunch.internal.memory.Cells.OP_BITS;
import static dev.hunch.internal.memory.Cells.opOf;

import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.attempt.Views;
import dev.hunch.internal.buffer.view.BufferPool.Words;
import dev.hunch.internal.memory.ArrayData;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Logs all of one attempt's writes to mapped files, in program order. It is committed instead of
 * their {@link Buffer}s, which would write array by array and page by page. So if the process is
 * killed, its files are in a state that the plain loop could have left.
 */
public final class FileLog {
  /** An entry is {@code data << OP_BITS | op}, the offset, and the operand. */
  private static final int ENTRY_WORDS = 3;

  private static final long[] NO_WORDS = {};

  private final BufferPool pool;
  private final List<ArrayData> arrays = new ArrayList<>();
  private @Nullable Words slab;
  private long[] words = NO_WORDS;
  private int end;
  private boolean overflowed;

  public FileLog(BufferPool pool) {
    this.pool = pool;
  }

  /** A view that also logs its writes here. The buffer behind it still serves the reads. */
  public View around(View buffered) {
    long number = arrays.size();
    arrays.add(buffered.data);
    return new View(buffered.data, buffered.plainReads) {
      @Override
      public long read(long offset, int width, long loaded) {
        return buffered.read(offset, width, loaded);
      }

      @Override
      public void write(int op, long offset, long operand) {
        buffered.write(op, offset, operand);
        append(number << OP_BITS | op, offset, operand);
      }
    };
  }

  private void append(long header, long offset, long operand) {
    if (end + ENTRY_WORDS > words.length) {
      grow();
    }
    words[end] = header;
    words[end + 1] = offset;
    words[end + 2] = operand;
    end += ENTRY_WORDS;
  }

  private void grow() {
    if (slab == null) {
      slab = pool.lendWords();
    }
    long needed = (long) end + ENTRY_WORDS;
    if (slab.array().length < needed && !slab.reserve(needed, 2L * end)) {
      overflowed = true;
      throw CurrentAttempt.abandon();
    }
    words = slab.array();
  }

  /** Stores the writes in memory, in order. */
  public void commit() {
    for (int at = 0; at < end; at += ENTRY_WORDS) {
      dataAt(at).apply(opOf(words[at]), words[at + 1], words[at + 2]);
    }
  }

  /** Hands the writes to another speculative attempt. */
  public void commitTo(Views views) {
    for (int at = 0; at < end; at += ENTRY_WORDS) {
      views.of(dataAt(at)).write(opOf(words[at]), words[at + 1], words[at + 2]);
    }
  }

  private ArrayData dataAt(int at) {
    return arrays.get((int) (words[at] >>> OP_BITS));
  }

  public long usedBytes() {
    return (long) end * Long.BYTES;
  }

  /** As {@link Buffer#overflowed}. */
  public boolean overflowed() {
    return overflowed;
  }

  /** Empties the log, keeping its memory and its views. */
  public void clear() {
    end = 0;
    overflowed = false;
  }

  /** Empties the log and drops its memory and views. Called when the pool takes back its slabs. */
  public void discard() {
    clear();
    arrays.clear();
    slab = null;
    words = NO_WORDS;
  }
}
