package dev.hunch.internal.buffer.chunk;

import java.util.Arrays;

/**
 * Caches the values of single fields as a chunk sees them. A field is logged when the chunk first
 * reads it from memory, and at the end of each iteration that wrote it. So a work object that is
 * written before it is read causes no conflict.
 */
public final class FieldCache {
  private static final int UNKNOWN = 0;
  private static final int KNOWN = 1;
  private static final int WRITTEN = 2;

  /** Keeps the cells off the cache lines of other objects. */
  private static final int MARGIN = 8;

  private final AccessLog reads;
  private final AccessLog writes;

  /** For each field its bits, and then its state. */
  private long[] cells = new long[0];

  FieldCache(AccessLog reads, AccessLog writes) {
    this.reads = reads;
    this.writes = writes;
  }

  /** The index at which the field with this number is kept. */
  public static int cellOf(int field) {
    return MARGIN + 2 * field;
  }

  void clear(int fields) {
    if (cells.length < cellOf(fields) + MARGIN) {
      cells = new long[cellOf(fields) + MARGIN];
    }
    Arrays.fill(cells, UNKNOWN);
  }

  public boolean knows(int cell) {
    return cells[cell + 1] != UNKNOWN;
  }

  public void learn(int cell, int site, long bits) {
    reads.append(site, 0, bits);
    cells[cell + 1] = KNOWN;
    cells[cell] = bits;
  }

  public long read(int cell) {
    return cells[cell];
  }

  public void write(int cell, long bits) {
    cells[cell + 1] = WRITTEN;
    cells[cell] = bits;
  }

  /** Logs the field if it has been written. Called at the end of each iteration. */
  public void flush(int cell, int site) {
    if (cells[cell + 1] == WRITTEN) {
      writes.append(site, 0, cells[cell]);
      cells[cell + 1] = KNOWN;
    }
  }
}
