package dev.hunch.internal.journal;

/**
 * Says how chunks that run ahead treat an array. Every strategy gives the right result for any
 * loop; they differ only in cost.
 */
public enum Strategy {
  /** Read directly, and validated by the array's stamp. The first write changes the strategy. */
  READ_ONLY,

  /**
   * As {@link #READ_ONLY}, for an array that is written now and then. A chunk that writes it must
   * run as head.
   */
  RARELY_WRITTEN,

  /**
   * Writes are logged and replayed, and need no validation. The first read changes the strategy.
   */
  LOGGED,

  /** Buffered word by word, validated by value. */
  SCATTERED,

  /** Buffered page by page, validated by value with SIMD. */
  DENSE;

  public boolean readsInPlace() {
    return this == READ_ONLY || this == RARELY_WRITTEN;
  }
}
