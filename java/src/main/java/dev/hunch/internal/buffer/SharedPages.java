package dev.hunch.internal.buffer;

import dev.hunch.internal.threads.Crew;

/**
 * The validation or write-back of a large {@link ValueBuffer}, cut into runs of pages. A table
 * holds each byte once, so its pages can go in any order and at the same time.
 */
final class SharedPages implements Crew.Task {
  /** Below this many bytes of table, the head is done about as soon as help could have come. */
  static final long LEAST_BYTES = 256 << 10;

  private static final long BYTES_PER_PART = 32 << 10;

  private final ValueBuffer table;

  // Written by the head, and published to its helpers by Crew.share.
  private boolean writeBack;
  private long parts;

  SharedPages(ValueBuffer table) {
    this.table = table;
  }

  boolean visit(Crew crew, boolean writeBack) {
    this.writeBack = writeBack;
    this.parts = Math.min(table.tableBytes() / BYTES_PER_PART, table.pageCount());
    return crew.share(this, (int) parts);
  }

  @Override
  public boolean run(int part) {
    long pages = table.pageCount();
    return table.visitPages(
        (int) (pages * part / parts), (int) (pages * (part + 1) / parts), writeBack);
  }
}
