package dev.hunch.internal.tuning;

/**
 * Decides, by measuring both, whether the caller runs the unchanged body or the copy beside the
 * workers. The unchanged body is faster. But one that writes a field in each iteration, such as a
 * sum, takes that cache line from workers that read its neighbours. Guarded by its own lock.
 */
public final class HeadChoice {
  private static final long SAMPLE_NANOS = 2_000_000;
  private static final int FIRST_SAMPLES = 2;

  /** The slower way gets one sample in so many. */
  private static final int PERIOD = 24;

  private final Meter original = new Meter(SAMPLE_NANOS);
  private final Meter copy = new Meter(SAMPLE_NANOS);
  private final Lead besideOriginal = new Lead();
  private final Lead besideCopy = new Lead();

  public synchronized boolean wantsCopy() {
    if (copy.samples < FIRST_SAMPLES) {
      return copy.samples < original.samples;
    }
    boolean isTrial = (original.samples + copy.samples) % PERIOD == 0;
    return (copy.cost() < original.cost()) != isTrial;
  }

  /** For a round in which the copy was compiled. */
  public synchronized void record(boolean ranCopy, long iterations, long nanos) {
    var _ = (ranCopy ? copy : original).add(iterations, nanos);
  }

  public Lead lead(boolean runsCopy) {
    return runsCopy ? besideCopy : besideOriginal;
  }
}
