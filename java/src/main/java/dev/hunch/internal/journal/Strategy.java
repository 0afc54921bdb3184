package dev.hunch.internal.journal;

/** How chunks that run ahead treat an array. Each is right for any loop; they differ in cost. */
public enum Strategy {
  /** Plain loads, validated by the array's stamp. The first write ends it. */
  READ_ONLY,

  /** The same, but known to be written now and then: such a write waits to be head. */
  RARELY_WRITTEN,

  /** Writes are logged and replayed, and need no validation. The first read ends it. */
  LOGGED,

  /** Buffered word by word, validated by value. */
  SCATTERED,

  /** Buffered page by page, validated by value with SIMD. */
  DENSE;

  public boolean readsInPlace() {
    return this == READ_ONLY || this == RARELY_WRITTEN;
  }
}
