package dev.hunch.internal.buffer.chunk;

/** Where a chunk keeps its accesses of some memory. */
public enum Storage {
  /** Nowhere: the loop cannot write the memory, or the iteration has made it. */
  DIRECT,

  /** The loop does not read it, so writes are only appended to the log. */
  LOGGED,

  /** The loop only reduces it, and in a way that may be regrouped, into partial results. */
  COMBINED,

  /** Reads and writes are logged. No iteration reads it after writing it, so no read looks back. */
  UNFILTERED,

  /** Reads and writes are logged, and a read first looks for a write in the filter. */
  FILTERED,

  /** One field of one object, in the field cache. */
  CACHED,

  /** One array that every iteration uses again, of which the chunk has its own. */
  PRIVATE,

  /** Dense ranges, in the page buffer. */
  PAGED,

  /** Writes are as if {@link #FILTERED}. A {@link ProtocolChunk} is told the key of each access. */
  KEYED,

  /** Likewise, and a {@link ProtocolChunk} says what a read finds. */
  VERSIONED;

  /** Whether a {@link ChunkProtocol} finds its conflicts. */
  public boolean hasProtocol() {
    return this == KEYED || this == VERSIONED;
  }

  /** Whether the chunk keeps the values of its cells, and not a list of what it did to them. */
  public boolean keepsValues() {
    return this == CACHED || this == PRIVATE || this == PAGED;
  }
}
