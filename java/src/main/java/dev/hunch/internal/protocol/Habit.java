package dev.hunch.internal.protocol;

/**
 * What has been learned about how a body uses one of its arrays.
 *
 * <pre>
 *   READ_ONLY --write--> LOGGED --read--> SCATTERED  <-- density -->  DENSE
 *                                            ^   |                      |
 *                               often written|   v seldom written       |
 *                                        RARELY_WRITTEN  <--------------+
 * </pre>
 *
 * <p>Any thread of any run of the body may write any field, unsynchronised. A lost update costs
 * time and never a result, because a chunk reads the strategy once and keeps to it.
 */
final class Habit {
  private static final int RARE_WRITES = 1;
  private static final int FREQUENT_WRITES = 4;
  private static final int DENSE_FROM_WORDS = 16;
  private static final int SCATTERED_BELOW_WORDS = 6;

  /** Whether a written array always gets a page table, whatever its use. */
  private final boolean pagesOnly;

  private volatile Strategy strategy = Strategy.READ_ONLY;

  /** Chunks that wrote the array since the last {@link #reconsider}. */
  private int writingChunks;

  Habit(boolean pagesOnly) {
    this.pagesOnly = pagesOnly;
  }

  Strategy strategy() {
    return strategy;
  }

  void sawFirstWrite() {
    if (strategy == Strategy.READ_ONLY) {
      strategy = pagesOnly ? Strategy.DENSE : Strategy.LOGGED;
      writingChunks = FREQUENT_WRITES;
    }
  }

  void sawReadOfLogged() {
    if (strategy == Strategy.LOGGED) {
      strategy = Strategy.SCATTERED;
    }
  }

  void sawWritingChunk() {
    if (++writingChunks >= FREQUENT_WRITES && strategy == Strategy.RARELY_WRITTEN) {
      strategy = Strategy.SCATTERED;
    }
  }

  void sawDensity(int wordsPerPage) {
    if (strategy == Strategy.SCATTERED && wordsPerPage >= DENSE_FROM_WORDS) {
      strategy = Strategy.DENSE;
    } else if (strategy == Strategy.DENSE && wordsPerPage < SCATTERED_BELOW_WORDS && !pagesOnly) {
      strategy = Strategy.SCATTERED;
    }
  }

  /** Called after every {@link Habits#PERIOD} chunks. */
  void reconsider() {
    boolean buffered = strategy == Strategy.SCATTERED || strategy == Strategy.DENSE;
    if (buffered && writingChunks <= RARE_WRITES && !pagesOnly) {
      strategy = Strategy.RARELY_WRITTEN;
    }
    writingChunks = 0;
  }
}
