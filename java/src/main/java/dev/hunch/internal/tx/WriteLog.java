package dev.hunch.internal.tx;

import static dev.hunch.internal.memory.Cells.ENTRY_BYTES;
import static dev.hunch.internal.memory.Cells.OP_BITS;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import dev.hunch.internal.memory.BufferPool;
import dev.hunch.internal.memory.BufferPool.Block;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.memory.Span;
import dev.hunch.internal.memory.Store;
import java.lang.foreign.MemorySegment;

/**
 * Writes and reductions in the order they were made. Replaying every addend in that order is what
 * makes floating-point sums exact. An entry is named by its position in bytes.
 */
public final class WriteLog extends Buffer {
  private final Span span;
  private final Block block;
  private MemorySegment entries;
  private long capacity;
  private long end;

  public WriteLog(Span span, BufferPool pool) {
    this.span = span;
    this.block = pool.lend();
    this.entries = block.memory();
  }

  public void append(int op, long offset, long operand) {
    long at = end;
    if (at >= capacity) {
      grow();
    }
    MemorySegment log = entries;
    log.set(JAVA_LONG_UNALIGNED, at, offset << OP_BITS | op);
    log.set(JAVA_LONG_UNALIGNED, at + Long.BYTES, operand);
    end = at + ENTRY_BYTES;
  }

  private void grow() {
    entries = reserve(block, end + ENTRY_BYTES);
    capacity = entries.byteSize() & -ENTRY_BYTES;
  }

  int op(long entry) {
    return (int) entries.get(JAVA_LONG_UNALIGNED, entry) & ((1 << OP_BITS) - 1);
  }

  long offset(long entry) {
    return entries.get(JAVA_LONG_UNALIGNED, entry) >>> OP_BITS;
  }

  long operand(long entry) {
    return entries.get(JAVA_LONG_UNALIGNED, entry + Long.BYTES);
  }

  void withdraw(long entry) {
    entries.set(JAVA_LONG_UNALIGNED, entry, offset(entry) << OP_BITS | Op.KEEP);
  }

  @Override
  public boolean matchesMemory() {
    return true;
  }

  @Override
  public void commit() {
    if (span.size() == 1) {
      Region region = span.region(0);
      region.cells.replay(region.segment, entries, end);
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
    for (long entry = 0; entry < end; entry += ENTRY_BYTES) {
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
    return end;
  }

  @Override
  public void clear() {
    super.clear();
    end = 0;
  }
}
