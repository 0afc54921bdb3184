package dev.hunch.internal.engine;

import java.util.concurrent.atomic.AtomicLong;

/** Adds up a body's time, until that makes it worth analysing or copying. Thread-safe. */
public final class Hotness {
  /** The first body to be analysed pays for loading the analysis, so it must have run this long. */
  public static final long FIRST_WORTH_NANOS = 100_000_000;

  private static final long WORTH_NANOS = 12_000_000;

  /**
   * What an untimed call, such as an atomic block, counts for. It is generous, since a block's copy
   * is several times faster.
   */
  public static final long UNTIMED_CALL_NANOS = 4_000;

  /** Whether some body has been analysed. Set by any thread; volatile. */
  private static volatile boolean analysisIsLoaded;

  /** Any caller, atomically. */
  private final AtomicLong total = new AtomicLong();

  Hotness() {}

  static void noteAnalysis() {
    analysisIsLoaded = true;
  }

  /** Counts more time, and returns whether the body has had enough. */
  boolean add(long nanos) {
    return total.addAndGet(nanos) >= (analysisIsLoaded ? WORTH_NANOS : FIRST_WORTH_NANOS);
  }
}
