package dev.hunch.internal.buffer.chunk;

/** Receives the accesses that a chunk has buffered. */
public interface AccessVisitor {
  /**
   * Called for each entry of a log, and for each page.
   *
   * @param first the index or address of its first cell, as {@code last} is of its last
   * @param words the buffer space that the entry or page takes
   */
  void visit(AccessSite site, long first, long last, int words, boolean writes);
}
