package dev.hunch.internal.report;

import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;

/**
 * Reports loops, squashes and fallbacks to the log and the Flight Recorder. Until a recording
 * starts, no event is even made.
 */
public final class Events {
  /** Null until {@link #startLogging}. Set by any thread; volatile. */
  private static volatile @Nullable Logger log;

  private Events() {}

  /** Looks up the logger, which takes a new JVM tens of milliseconds. */
  public static void startLogging() {
    if (log == null) {
      log = System.getLogger("dev.hunch");
    }
  }

  public static @Nullable LoopEvent loopBegins() {
    if (!Recording.mayBeOn() || !LoopEvent.TYPE.isEnabled()) {
      return null;
    }
    LoopEvent event = new LoopEvent();
    event.begin();
    return event;
  }

  public static void loopEnds(@Nullable LoopEvent event, Object body, RunStats stats) {
    if (event != null) {
      event.end();
      event.body = nameOf(body);
      event.iterations = stats.iterations;
      event.speculativeIterations = stats.speculativeIterations;
      event.squashes = stats.squashes;
      event.limit = Explanation.reason(stats);
      event.commit();
    }
    Logger logger = log;
    if (logger != null && logger.isLoggable(Level.DEBUG)) {
      logger.log(Level.DEBUG, nameOf(body) + ": " + Explanation.summary(stats));
    }
  }

  /** For a chunk that starts to run ahead: the event to commit if the chunk is squashed. */
  public static @Nullable SquashEvent chunkBegins() {
    if (!Recording.mayBeOn() || !SquashEvent.TYPE.isEnabled()) {
      return null;
    }
    SquashEvent event = new SquashEvent();
    event.begin();
    return event;
  }

  public static void squash(@Nullable SquashEvent event, Object body, long from, long to) {
    if (event != null) {
      event.end();
      event.body = nameOf(body);
      event.from = from;
      event.to = to;
      event.commit();
    }
  }

  public static @Nullable FallbackEvent fallbackBegins() {
    if (!Recording.mayBeOn()) {
      return null;
    }
    FallbackEvent event = new FallbackEvent();
    event.begin();
    return event;
  }

  public static void fallbackEnds(@Nullable FallbackEvent event, Object body, String reason) {
    if (event != null) {
      event.end();
      event.body = nameOf(body);
      event.reason = reason;
      event.commit();
    }
  }

  private static String nameOf(Object body) {
    return body.getClass().getName();
  }
}
