package dev.hunch.internal.buffer.chunk;

/** Is shown what a chunk has buffered. */
public interface AccessVisitor {
  /**
   * One entry of a log, or one page.
   *
   * @param first the index or address of its first cell, as {@code last} is of its last
   * @param words the room that it takes
   */
  void visit(AccessSite site, long first, long last, int words, boolean writes);
}
