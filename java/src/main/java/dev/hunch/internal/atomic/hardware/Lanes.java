package dev.hunch.internal.atomic.hardware;

import java.lang.foreign.MemorySegment;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The lanes of the JVM: one for each seat that has been used with hardware. */
public final class Lanes {
  private static final Map<Integer, Lane> BY_SEAT = new ConcurrentHashMap<>();

  private Lanes() {}

  /** The lane of a seat, whose transactions subscribe to the first word of {@code lock}. */
  public static Lane of(int seat, MemorySegment lock) {
    return BY_SEAT.computeIfAbsent(seat, _ -> new Lane(lock));
  }

  /** The transactions so far, by {@link Outcome#code}. Needs no native access. */
  public static long[] totals() {
    long[] totals = new long[Outcome.values().length];
    for (Lane lane : BY_SEAT.values()) {
      for (Outcome outcome : Outcome.values()) {
        totals[outcome.code] += lane.count(outcome);
      }
    }
    return totals;
  }
}
