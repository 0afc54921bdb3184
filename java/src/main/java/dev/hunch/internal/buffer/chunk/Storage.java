package dev.hunch.internal.buffer.chunk;

/** Says where a chunk keeps its accesses of one group of cells. */
public enum Storage {
  /** Not buffered: the loop cannot write the memory, or the iteration itself allocated it. */
  DIRECT,

  /** The loop does not read it, so writes are only appended to the log. */
  LOGGED,

  /**
   * The loop only reduces it, in a way that may be regrouped, so the chunk keeps partial results.
   */
  COMBINED,

  /**
   * Reads and writes are logged. No iteration reads it after writing it, so no read searches the
   * write log.
   */
  UNFILTERED,

  /** Reads and writes are logged, and a read first looks for a write in the filter. */
  FILTERED,

  /** One field of one object, in the field cache. */
  CACHED,

  /** One array that every iteration reuses. The chunk has a private version of it. */
  PRIVATE,

  /** Dense ranges, in the page buffer. */
  PAGED,

  /**
   * Writes are logged as for {@link #FILTERED}, and a {@link ProtocolChunk} is told the key of each
   * access.
   */
  KEYED,

  /**
   * Writes are logged as for {@link #FILTERED}, and a {@link ProtocolChunk} supplies the value of
   * each read.
   */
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
