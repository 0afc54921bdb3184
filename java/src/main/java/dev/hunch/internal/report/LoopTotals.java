package dev.hunch.internal.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Sums the stats of all calls of one loop in the JVM. It keeps no class or object alive.
 * Thread-safe.
 */
public final class LoopTotals {
  /**
   * Further loops share one entry, since a program that generates its loops could have any number.
   */
  private static final int MOST_LOOPS = 4096;

  /** A string, since no internal class may depend on the public entry point. */
  private static final String FACADE = "dev.hunch.Hunch";

  /** By class and line. Guarded by its own lock. */
  private static final Map<String, LoopTotals> ALL = new LinkedHashMap<>();

  private static final ClassValue<LoopTotals> OF_BODY =
      new ClassValue<>() {
        @Override
        protected LoopTotals computeValue(Class<?> bodyClass) {
          return at(callerIn(bodyClass));
        }
      };

  /** Its speed-up is NaN if most of the time has nothing to be compared with. */
  public record Snapshot(
      String place, long calls, long iterations, long nanos, double speedUp, String reason) {}

  private final String place;

  // Calls that are too short to time are too short for a lock too. Any caller, atomically.
  private final AtomicLong untimedCalls = new AtomicLong();
  private final AtomicLong untimedIterations = new AtomicLong();

  // The timed calls. Guarded by this object's lock.
  private long calls;
  private long iterations;
  private long nanos;
  private long comparedNanos;
  private double sequentialNanos;
  private RunStats latest = new RunStats();

  private LoopTotals(String place) {
    this.place = place;
  }

  /** Counts a call that has returned. The frame that made it must still be on the stack. */
  public static void add(Class<?> bodyClass, RunStats stats) {
    LoopTotals totals = OF_BODY.get(bodyClass);
    if (stats.elapsedNanos == RunStats.UNTIMED) {
      totals.untimedCalls.incrementAndGet();
      totals.untimedIterations.addAndGet(stats.iterations);
    } else {
      totals.addTimed(stats);
    }
  }

  private synchronized void addTimed(RunStats stats) {
    calls++;
    iterations += stats.iterations;
    nanos += stats.elapsedNanos;
    if (!Double.isNaN(stats.sequentialNanos)) {
      comparedNanos += stats.elapsedNanos;
      sequentialNanos += stats.sequentialNanos;
    }
    if (stats.iterations > 0) {
      latest = stats;
    }
  }

  public static List<Snapshot> snapshots() {
    synchronized (ALL) {
      List<Snapshot> snapshots = new ArrayList<>();
      for (LoopTotals totals : ALL.values()) {
        snapshots.add(totals.snapshot());
      }
      return snapshots;
    }
  }

  /** Untimed calls ran in order, and count at the latest pace in order. */
  private synchronized Snapshot snapshot() {
    long untimed = untimedIterations.get();
    double pace = latest.sequentialNanos / (double) latest.iterations;
    long estimate = Double.isFinite(pace) ? (long) (pace * (double) untimed) : 0;
    double compared = (double) (comparedNanos + estimate);
    double speedUp =
        2 * comparedNanos >= nanos ? (sequentialNanos + (double) estimate) / compared : Double.NaN;
    return new Snapshot(
        place,
        calls + untimedCalls.get(),
        iterations + untimed,
        nanos + estimate,
        speedUp,
        Explanation.reasonOverAll(latest, speedUp));
  }

  private static LoopTotals at(StackTraceElement caller) {
    String file = caller.getFileName() != null ? caller.getFileName() : caller.getClassName();
    String place = caller.getLineNumber() > 0 ? file + ":" + caller.getLineNumber() : file;
    String key = caller.getClassName() + " " + place;
    synchronized (ALL) {
      boolean fits = ALL.size() < MOST_LOOPS || ALL.containsKey(key);
      LoopTotals totals = new LoopTotals(fits ? place : "other loops");
      LoopTotals earlier = ALL.putIfAbsent(fits ? key : "", totals);
      return earlier != null ? earlier : totals;
    }
  }

  /**
   * The frame of the class that declares the lambda, so that loops which share a helper are told
   * apart; or else the one that has called Hunch. A stack walker would cost a new JVM far more.
   */
  private static StackTraceElement callerIn(Class<?> bodyClass) {
    StackTraceElement caller = new StackTraceElement(bodyClass.getName(), "run", null, 0);
    boolean passedFacade = false;
    boolean found = false;
    for (StackTraceElement frame : new Throwable().getStackTrace()) {
      if (frame.getClassName().equals(FACADE)) {
        passedFacade = true;
      } else if (bodyClass.getName().startsWith(frame.getClassName() + "$$Lambda")) {
        return frame;
      } else if (passedFacade && !found) {
        caller = frame;
        found = true;
      }
    }
    return caller;
  }
}
