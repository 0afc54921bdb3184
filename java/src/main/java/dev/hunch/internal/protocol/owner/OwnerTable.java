package dev.hunch.internal.protocol.owner;

import static dev.hunch.internal.memory.Hashing.GOLDEN_RATIO;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.buffer.BufferPool.Block;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;

/**
 * The one buffer that all chunks share under {@link OwnerProtocol}: a <i>cell</i> for each word of
 * data in use, with the word's owner, its shadow copy, and a link for its owner's {@link UndoList}.
 *
 * <pre>
 *   | a key for each line of cells | owners | shadows | links |
 * </pre>
 *
 * <p>A line belongs to the one key that it bears, so no two words ever share a shadow. Lines are
 * taken by compare-and-set and given back all at once, when the table is full.
 *
 * <p>Keys and owners are atomic. A shadow and a link belong to the chunk that has written the word.
 * The plain fields change only while speculation is stopped, and are published when it resumes.
 */
public final class OwnerTable {
  static final int NO_CELL = -1;
  static final int WORDS_PER_LINE = 8;
  static final int FIRST_LINES = 512;

  private static final int MAX_PROBES = 16;
  private static final int MAX_LINES = 1 << 27;
  private static final long PLANE_BYTES_PER_LINE = WORDS_PER_LINE * Long.BYTES;
  private static final long BYTES_PER_LINE =
      Long.BYTES + 2 * PLANE_BYTES_PER_LINE + WORDS_PER_LINE * Integer.BYTES;
  private static final VarHandle WORD = JAVA_LONG.varHandle();

  private final BufferPool pool;
  private MemorySegment memory = MemorySegment.NULL;
  private int lines;
  private long owners;
  private long shadows;
  private long links;

  /** Set by any chunk that found no line, and cleared by the head; volatile. */
  private volatile boolean full;

  OwnerTable(BufferPool pool) {
    this.pool = pool;
  }

  /** Empties the table and gives it up to {@code wanted} lines, a power of two; perhaps none. */
  void resize(int wanted) {
    full = false;
    lines = Math.min(wanted, mostLines());
    while (lines >= MAX_PROBES && !reserve(lines * BYTES_PER_LINE)) {
      lines /= 2;
    }
    if (lines < MAX_PROBES) {
      lines = 0;
      return;
    }
    owners = (long) lines * Long.BYTES;
    shadows = owners + lines * PLANE_BYTES_PER_LINE;
    links = shadows + lines * PLANE_BYTES_PER_LINE;
    memory.asSlice(0, shadows).fill((byte) 0);
  }

  private boolean reserve(long bytes) {
    pool.reclaim();
    if (pool.heldBytes() < bytes) {
      // Growing in place would copy what is no longer wanted, and hold both for a while.
      pool.clear();
    }
    Block block = pool.lend();
    boolean reserved = block.reserve(bytes);
    memory = block.memory();
    return reserved;
  }

  private int mostLines() {
    return Integer.highestOneBit((int) Math.min(pool.limit() / BYTES_PER_LINE, MAX_LINES));
  }

  public int lines() {
    return lines;
  }

  boolean canGrow() {
    return lines < mostLines();
  }

  boolean isFull() {
    return full;
  }

  /** The first cell of the line with this key, which is not 0, or {@link #NO_CELL} if full. */
  int lineOf(long key) {
    int home = (int) ((key * GOLDEN_RATIO) >>> Long.numberOfLeadingZeros(lines - 1));
    for (int probe = 0; probe < MAX_PROBES; probe++) {
      int line = (home + probe) & (lines - 1);
      long at = (long) line * Long.BYTES;
      long found = (long) WORD.getAcquire(memory, at);
      if (found == 0) {
        found = (long) WORD.compareAndExchange(memory, at, 0L, key);
      }
      if (found == 0 || found == key) {
        return line * WORDS_PER_LINE;
      }
    }
    full = true;
    return NO_CELL;
  }

  long keyOf(int cell) {
    return memory.getAtIndex(JAVA_LONG, cell / WORDS_PER_LINE);
  }

  long owner(int cell) {
    return (long) WORD.getAcquire(memory, owners + (long) cell * Long.BYTES);
  }

  boolean replaceOwner(int cell, long expected, long owner) {
    return WORD.compareAndSet(memory, owners + (long) cell * Long.BYTES, expected, owner);
  }

  /** Only for a written word, whose owner nobody else may change. */
  void setOwner(int cell, long owner) {
    WORD.setRelease(memory, owners + (long) cell * Long.BYTES, owner);
  }

  long shadow(int cell) {
    return memory.get(JAVA_LONG, shadows + (long) cell * Long.BYTES);
  }

  void setShadow(int cell, long bits) {
    memory.set(JAVA_LONG, shadows + (long) cell * Long.BYTES, bits);
  }

  int link(int cell) {
    return memory.get(JAVA_INT, links + (long) cell * Integer.BYTES);
  }

  void setLink(int cell, int next) {
    memory.set(JAVA_INT, links + (long) cell * Integer.BYTES, next);
  }
}
