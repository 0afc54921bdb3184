package dev.hunch.internal.buffer;

import static dev.hunch.internal.memory.Cells.OP_BITS;

import dev.hunch.internal.attempt.Abandoned;
import dev.hunch.internal.attempt.Running;
import dev.hunch.internal.buffer.BufferPool.Words;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.memory.Span;
import dev.hunch.internal.memory.Store;
import dev.hunch.internal.threads.Crew;

/**
 * A {@link WriteLog} for writes of one kind at even steps, such as {@code y[i] = …} or a sum into
 * one cell. It keeps only their operands, so it is half the size, and its commit is a bulk copy or
 * a tight loop. A write that is out of step abandons the attempt.
 */
public final class WriteRun extends Buffer {
  private static final int GROWTH = 4;
  private static final long NO_HEADER = -1;

  private final Span span;
  private final Words block;
  private final Runnable onBreak;
  private long[] operands;
  private int count;

  // Headers, as in a log.
  private long next = NO_HEADER;
  private long step;

  private boolean wantsRestart;

  public WriteRun(Span span, BufferPool pool, Runnable onBreak) {
    this.span = span;
    this.block = pool.lendWords();
    this.onBreak = onBreak;
    this.operands = block.array();
  }

  /** Makes no call that returns, for the reason that {@link WriteLog#appendOrRestart} gives. */
  void appendOrRestart(int op, long offset, long operand) {
    long header = offset << OP_BITS | op;
    int at = count;
    if (header != next) {
      if (at > 1 || (at == 1 && (byte) (header ^ next) != 0)) {
        throw breakOff();
      }
      step = at == 0 ? 0 : header - next;
    }
    if (at >= operands.length) {
      throw growForRestart();
    }
    operands[at] = operand;
    count = at + 1;
    next = header + step;
  }

  private Abandoned breakOff() {
    onBreak.run();
    wantsRestart = true;
    return Running.abandon();
  }

  private Abandoned growForRestart() {
    if (!block.reserve(count + 1L, (long) GROWTH * count)) {
      return overflow();
    }
    operands = block.array();
    wantsRestart = true;
    return Running.abandon();
  }

  @Override
  public boolean wantsRestart() {
    return wantsRestart;
  }

  @Override
  public boolean matchesMemory(Crew crew) {
    return true;
  }

  @Override
  public boolean matches(Store store) {
    return true;
  }

  @Override
  public void commit(Crew crew) {
    if (span.size() > 1) {
      commitTo(span);
    } else if (count > 0) {
      Region region = span.region(0);
      long first = headerOf(0);
      region.cells.replayRun(
          region.segment,
          WriteLog.opOf(first),
          first >>> OP_BITS,
          step >> OP_BITS,
          operands,
          count);
    }
  }

  @Override
  public void commitTo(Store store) {
    for (int at = 0; at < count; at++) {
      store.apply(WriteLog.opOf(headerOf(at)), headerOf(at) >>> OP_BITS, operands[at]);
    }
  }

  private long headerOf(int ordinal) {
    return next - (count - ordinal) * step;
  }

  @Override
  public boolean hasWrites() {
    return count > 0;
  }

  @Override
  public long usedBytes() {
    return (long) count * Long.BYTES;
  }

  @Override
  public void clear() {
    super.clear();
    count = 0;
    next = NO_HEADER;
    wantsRestart = false;
  }
}
