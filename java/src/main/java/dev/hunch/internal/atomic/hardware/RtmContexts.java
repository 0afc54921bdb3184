package dev.hunch.internal.atomic.hardware;

import java.lang.foreign.MemorySegment;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Keeps one {@link RtmContext} for each descriptor that has been used with hardware. Thread-safe.
 */
public final class RtmContexts {
  private static final Map<Integer, RtmContext> BY_DESCRIPTOR = new ConcurrentHashMap<>();

  private RtmContexts() {}

  /**
   * The context of a descriptor, whose transactions subscribe to the first word of {@code lock}.
   */
  public static RtmContext of(int descriptor, MemorySegment lock) {
    return BY_DESCRIPTOR.computeIfAbsent(descriptor, _ -> new RtmContext(lock));
  }

  /** The transactions so far, by {@link Outcome#code}. Needs no native access. */
  public static long[] totals() {
    long[] totals = new long[Outcome.values().length];
    for (RtmContext context : BY_DESCRIPTOR.values()) {
      for (Outcome outcome : Outcome.values()) {
        totals[outcome.code] += context.count(outcome);
      }
    }
    return totals;
  }
}
