package dev.hunch.internal.journal;

/**
 * Learns how a body uses one of its arrays, and chooses the {@link Strategy} for it.
 *
 * <pre>
 *   READ_ONLY --write--> LOGGED --read--> SCATTERED  <-- density -->  DENSE
 *                                            ^   |                      |
 *                               often written|   v seldom written       |
 *                                        RARELY_WRITTEN  <--------------+
 * </pre>
 *
 * <p>Any thread of any run of the body may write any field, unsynchronised. A lost update can cost
 * time but cannot change a result, because a chunk reads the strategy once and uses it throughout.
 */
public final class AccessProfile {
  // Thresholds on the fraction of recent chunks that wrote the array.
  private static final float RARE_WRITES = 0.15f;
  private static final float FREQUENT_WRITES = 0.6f;
  private static final float LEAST_SHARE = 0.01f;
  private static final float WEIGHT_OF_CHUNK = 1f / 8;

  private static final int DENSE_FROM_WORDS = 16;
  private static final int SCATTERED_BELOW_WORDS = 6;

  /** Written by any thread; volatile, but not updated atomically. */
  private volatile Strategy strategy = Strategy.READ_ONLY;

  /** A moving average of whether a chunk wrote the array. */
  private float writeShare;

  /** The squashes that the array has caused. */
  public long squashes;

  AccessProfile() {}

  public Strategy strategy() {
    return strategy;
  }

  public void sawFirstWrite() {
    if (strategy == Strategy.READ_ONLY) {
      strategy = Strategy.LOGGED;
      writeShare = FREQUENT_WRITES;
    }
  }

  public void sawReadOfLogged() {
    if (strategy == Strategy.LOGGED) {
      strategy = Strategy.SCATTERED;
    }
  }

  public void sawWritingChunk() {
    writeShare += WEIGHT_OF_CHUNK;
    if (writeShare > FREQUENT_WRITES && strategy == Strategy.RARELY_WRITTEN) {
      strategy = Strategy.SCATTERED;
    }
  }

  public void sawDensity(int wordsPerPage) {
    if (strategy == Strategy.SCATTERED && wordsPerPage >= DENSE_FROM_WORDS) {
      strategy = Strategy.DENSE;
    } else if (strategy == Strategy.DENSE && wordsPerPage < SCATTERED_BELOW_WORDS) {
      strategy = Strategy.SCATTERED;
    }
  }

  /** Called for each chunk that ran ahead, before its writes are counted. */
  public void sawChunk() {
    if (strategy == Strategy.READ_ONLY || strategy == Strategy.LOGGED) {
      return;
    }
    writeShare = Math.clamp(writeShare, LEAST_SHARE, 1) * (1 - WEIGHT_OF_CHUNK);
    if (writeShare < RARE_WRITES && strategy != Strategy.RARELY_WRITTEN) {
      strategy = Strategy.RARELY_WRITTEN;
    }
  }
}
