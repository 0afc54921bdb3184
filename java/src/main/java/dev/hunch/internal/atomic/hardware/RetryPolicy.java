package dev.hunch.internal.atomic.hardware;

/**
 * Decides when one body tries hardware and when it falls back to software. Any thread writes the
 * fields, plainly, since they are only hints. Writes are kept rare, because all threads read them.
 *
 * <p>A body that the JVM has yet to link or compile always aborts, and the abort undoes the JVM's
 * progress. So a failure that cold code could explain is followed by <i>dry runs</i>, in which the
 * same code runs outside any transaction.
 */
public final class RetryPolicy {
  /**
   * After this many failures in a row, only a random sample of blocks or rounds, the <i>probes</i>,
   * try hardware.
   */
  public static final int PATIENCE = 8;

  public static final int MOST_TRIES = 4;

  /** One in 2⁴ is a probe at first. Each failed probe halves that share, down to one in 2¹⁴. */
  private static final int DENSEST_PROBES = 4;

  private static final int SPARSEST_PROBES = 14;
  private static final int MOST_FAILURES = PATIENCE + SPARSEST_PROBES - DENSEST_PROBES;

  /**
   * The first failure gets one dry run, since an interrupt may have caused it. Each later one gets
   * this many times more.
   */
  private static final int BATCH_GROWTH = 4;

  private static final int LONGEST_BATCH = 4096;

  /** A body that still aborts after this long is not merely cold. */
  private static final long WARM_UP_NANOS = 10_000_000_000L;

  private final long warmUpNanos;
  private int failures;

  /** How many dry runs the last failure was given; zero after a commit. */
  private int batch;

  private int dryRuns;
  private long warmUpBegan;

  RetryPolicy(long warmUpNanos) {
    this.warmUpNanos = warmUpNanos;
  }

  /** For a transaction that lies within one native call, and so needs no warm-up. */
  public static RetryPolicy forCommits() {
    return new RetryPolicy(0);
  }

  public static RetryPolicy forBodies() {
    return new RetryPolicy(WARM_UP_NANOS);
  }

  /**
   * Whether to try again: if the processor set the retry bit, or software held the lock, and tries
   * are left.
   */
  public static boolean allowsAnother(int result, int tries) {
    return tries < MOST_TRIES
        && ((result & Outcome.MAY_RETRY) != 0 || Outcome.of(result) == Outcome.LOCK);
  }

  /** Takes up to {@code most} of the dry runs that are due. */
  public int takeDryRuns(int most) {
    int due = dryRuns;
    if (due > 0) {
      dryRuns = Math.max(0, due - most);
    }
    return Math.min(due, most);
  }

  /** Whether a block or a round is to try hardware, given a number with evenly spread high bits. */
  public boolean admits(long random) {
    int excess = failures - PATIENCE;
    return excess < 0 || Long.numberOfLeadingZeros(random) >= DENSEST_PROBES + excess;
  }

  public boolean onlyProbes() {
    return failures >= PATIENCE;
  }

  /** Whether the probes have kept failing until they are as rare as they get. */
  public boolean hasGivenUp() {
    return failures == MOST_FAILURES;
  }

  /**
   * Records the outcome of a last try. A failed validation counts as a success, since the hardware
   * worked.
   */
  public void learn(Outcome last) {
    if (last == Outcome.COMMITTED || last == Outcome.VALIDATION) {
      if (failures != 0 || batch != 0) {
        failures = 0;
        batch = 0;
      }
    } else if (mayBeCold(last)) {
      batch = Math.clamp((long) batch * BATCH_GROWTH, 1, LONGEST_BATCH);
      dryRuns = batch;
    } else if (failures < MOST_FAILURES) {
      failures = Math.min(failures + 1, MOST_FAILURES);
    }
  }

  /** Cold code calls the JVM, which enters the kernel or touches too much memory. */
  private boolean mayBeCold(Outcome cause) {
    if (cause != Outcome.OTHER && cause != Outcome.CAPACITY) {
      return false;
    }
    long now = System.nanoTime();
    if (batch == 0) {
      warmUpBegan = now;
    }
    return now - warmUpBegan < warmUpNanos;
  }
}
