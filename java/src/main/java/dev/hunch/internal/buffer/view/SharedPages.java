package dev.hunch.internal.buffer.view;

import dev.hunch.internal.threads.WorkSharing;

/**
 * Splits the validation or write-back of a large {@link ValueBuffer} among threads, by runs of
 * pages. A table holds each byte once, so its pages can be processed in any order and in parallel.
 */
abstract class SharedPages implements WorkSharing.Task {
  /**
   * The head processes a smaller table alone, since it finishes before other threads could join.
   */
  static final long LEAST_BYTES = 256 << 10;

  private static final long BYTES_PER_PART = 32 << 10;

  final ValueBuffer table;

  /** Written by the head, and published to the other threads by {@link WorkSharing#share}. */
  private long parts;

  private SharedPages(ValueBuffer table) {
    this.table = table;
  }

  /** False if a validation fails. */
  abstract boolean runPages(int first, int end);

  final boolean runOn(WorkSharing sharing) {
    if (table.tableBytes() < LEAST_BYTES) {
      return runPages(0, table.pageCount());
    }
    parts = Math.min(table.tableBytes() / BYTES_PER_PART, table.pageCount());
    return sharing.share(this, (int) parts);
  }

  @Override
  public final boolean run(int part) {
    long pages = table.pageCount();
    return runPages((int) (pages * part / parts), (int) (pages * (part + 1) / parts));
  }

  static final class Validation extends SharedPages {
    Validation(ValueBuffer table) {
      super(table);
    }

    @Override
    boolean runPages(int first, int end) {
      return table.pagesMatch(first, end);
    }
  }

  static final class WriteBack extends SharedPages {
    WriteBack(ValueBuffer table) {
      super(table);
    }

    @Override
    boolean runPages(int first, int end) {
      table.writeBackPages(first, end);
      return true;
    }
  }
}
