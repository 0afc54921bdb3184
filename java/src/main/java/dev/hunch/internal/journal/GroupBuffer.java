package dev.hunch.internal.journal;

import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.buffer.view.Buffer;
import dev.hunch.internal.buffer.view.BufferPool;
import dev.hunch.internal.buffer.view.PageTable;
import dev.hunch.internal.buffer.view.ValueBuffer;
import dev.hunch.internal.buffer.view.WordTable;
import dev.hunch.internal.buffer.view.WriteLog;
import dev.hunch.internal.buffer.view.WriteOnlyView;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.threads.WorkSharing;

/**
 * Holds one chunk's buffer for one {@link AliasGroup}, and creates the views that use it. The
 * strategy is fixed when the buffer is created.
 */
final class GroupBuffer {
  final AliasGroup group;
  final Strategy strategy;

  /** An empty log when the strategy reads in place. */
  final Buffer buffer;

  GroupBuffer(AliasGroup group, BufferPool pool, Simd simd) {
    this.group = group;
    this.strategy = group.accessProfile.strategy();
    this.buffer =
        switch (strategy) {
          case READ_ONLY, RARELY_WRITTEN, LOGGED -> new WriteLog(group.span, pool);
          case SCATTERED -> new WordTable(group.span, pool);
          case DENSE -> new PageTable(group.span, pool, simd);
        };
  }

  View viewOf(ArrayData data) {
    if (strategy.readsInPlace()) {
      return new InPlaceView(data, group.accessProfile);
    }
    long start = group.span.offsetOf(data);
    Runnable onRead = group.accessProfile::sawReadOfLogged;
    View view =
        switch (buffer) {
          case WordTable table -> new ScatteredView(data, start, table);
          case PageTable table -> new DenseView(data, start, table);

          default -> new WriteOnlyView(data, start, (WriteLog) buffer, onRead);
        };
    return data.readOnly ? new UnwritableView(view) : view;
  }

  /**
   * A closed arena makes the chunk invalid. The head then runs it again, and throws at the right
   * access.
   */
  boolean isValid(WorkSharing sharing) {
    try {
      return (!buffer.hasWrites() || group.span.isAlive()) && buffer.matchesMemory(sharing);
    } catch (IllegalStateException closed) {
      return false;
    }
  }

  void review(boolean measure) {
    group.accessProfile.sawChunk();
    if (buffer instanceof ValueBuffer table) {
      if (table.hasWrites()) {
        group.accessProfile.sawWritingChunk();
      }
      if (measure && table.pageCount() > 0) {
        group.accessProfile.sawDensity(table.density());
      }
    }
  }

  /**
   * Reads memory directly. A write abandons the attempt, and is made when the chunk runs as head.
   */
  private static final class InPlaceView extends View {
    private final AccessProfile accessProfile;

    InPlaceView(ArrayData data, AccessProfile accessProfile) {
      super(data, true);
      this.accessProfile = accessProfile;
    }

    @Override
    public void write(int op, long offset, long operand) {
      accessProfile.sawFirstWrite();
      throw CurrentAttempt.abandon();
    }
  }

  /**
   * Each table has its own view class, so that one type check at an access site lets the JIT inline
   * both.
   */
  private static final class ScatteredView extends View {
    private final long start;
    private final WordTable table;

    ScatteredView(ArrayData data, long start, WordTable table) {
      super(data, false);
      this.start = start;
      this.table = table;
    }

    @Override
    public long read(long offset, int width, long loaded) {
      return table.read(start + offset, width, loaded);
    }

    @Override
    public void write(int op, long offset, long operand) {
      table.write(op, start + offset, operand);
    }
  }

  private static final class DenseView extends View {
    private final long start;
    private final PageTable table;

    DenseView(ArrayData data, long start, PageTable table) {
      super(data, false);
      this.start = start;
      this.table = table;
    }

    @Override
    public long read(long offset, int width, long loaded) {
      return table.read(start + offset, width, loaded);
    }

    @Override
    public void write(int op, long offset, long operand) {
      table.write(op, start + offset, operand);
    }
  }

  /**
   * Abandons the attempt at a write to a read-only segment, so that the head gets the JDK's own
   * exception.
   */
  private static final class UnwritableView extends View {
    private final View reads;

    UnwritableView(View reads) {
      super(reads.data, false);
      this.reads = reads;
    }

    @Override
    public long read(long offset, int width, long loaded) {
      return reads.read(offset, width, loaded);
    }

    @Override
    public void write(int op, long offset, long operand) {
      throw CurrentAttempt.abandon();
    }
  }
}
