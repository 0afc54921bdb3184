package dev.hunch.internal.protocol.value;

import dev.hunch.internal.attempt.Running;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.buffer.Buffer;
import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.buffer.PageTable;
import dev.hunch.internal.buffer.ValueBuffer;
import dev.hunch.internal.buffer.WordTable;
import dev.hunch.internal.buffer.WriteLog;
import dev.hunch.internal.buffer.WriteOnlyView;
import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.protocol.AliasGroup;
import dev.hunch.internal.protocol.Habit;
import dev.hunch.internal.protocol.Strategy;
import dev.hunch.internal.threads.Crew;

/** The strategy that one chunk keeps to for one group of arrays, with its buffer and its views. */
final class Binding {
  final AliasGroup group;
  final Strategy strategy;

  /** An empty log when the strategy reads in place. */
  final Buffer buffer;

  Binding(AliasGroup group, BufferPool pool, Simd simd) {
    this.group = group;
    this.strategy = group.habit.strategy();
    this.buffer =
        switch (strategy) {
          case READ_ONLY, RARELY_WRITTEN, LOGGED -> new WriteLog(group.span, pool);
          case SCATTERED -> new WordTable(group.span, pool);
          case DENSE -> new PageTable(group.span, pool, simd);
        };
  }

  View viewOf(Region region) {
    if (strategy.readsInPlace()) {
      return new InPlaceView(region, group.habit);
    }
    long start = group.span.offsetOf(region);
    Runnable onRead = group.habit::sawReadOfLogged;
    View view =
        switch (buffer) {
          case WordTable table -> new ScatteredView(region, start, table);
          case PageTable table -> new DenseView(region, start, table);

          default -> new WriteOnlyView(region, start, (WriteLog) buffer, onRead);
        };
    return region.readOnly ? new UnwritableView(view) : view;
  }

  /** A closed arena makes the chunk invalid, so that the head meets it at the right access. */
  boolean isValid(Crew crew) {
    try {
      return (!buffer.hasWrites() || group.span.isAlive()) && buffer.matchesMemory(crew);
    } catch (IllegalStateException closed) {
      return false;
    }
  }

  void review(boolean measure) {
    group.habit.sawChunk();
    if (buffer instanceof ValueBuffer table) {
      if (table.hasWrites()) {
        group.habit.sawWritingChunk();
      }
      if (measure && table.pageCount() > 0) {
        group.habit.sawDensity(table.density());
      }
    }
  }

  private static final class InPlaceView extends View {
    private final Habit habit;

    InPlaceView(Region region, Habit habit) {
      super(region, true);
      this.habit = habit;
    }

    @Override
    public void write(int op, long offset, long operand) {
      habit.sawFirstWrite();
      throw Running.abandon();
    }
  }

  /** A class for each table, so that the one type check of an access site settles both. */
  private static final class ScatteredView extends View {
    private final long start;
    private final WordTable table;

    ScatteredView(Region region, long start, WordTable table) {
      super(region, false);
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

    DenseView(Region region, long start, PageTable table) {
      super(region, false);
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

  /** Leaves a write to a read-only segment to the head, which gets the JDK's own exception. */
  private static final class UnwritableView extends View {
    private final View reads;

    UnwritableView(View reads) {
      super(reads.region, false);
      this.reads = reads;
    }

    @Override
    public long read(long offset, int width, long loaded) {
      return reads.read(offset, width, loaded);
    }

    @Override
    public void write(int op, long offset, long operand) {
      throw Running.abandon();
    }
  }
}
