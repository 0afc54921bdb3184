package dev.hunch.internal.report;

import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import jdk.jfr.FlightRecorder;
import org.jspecify.annotations.Nullable;

/** Tells the log and the Flight Recorder. Until a recording starts, no event is even made. */
public final class Events {
  private static final Logger LOG = System.getLogger("dev.hunch");

  private Events() {}

  public static @Nullable LoopEvent loopBegins() {
    if (!FlightRecorder.isInitialized()) {
      return null;
    }
    LoopEvent event = new LoopEvent();
    event.begin();
    return event;
  }

  public static void loopEnds(@Nullable LoopEvent event, Object body, Tally tally) {
    if (event != null && event.shouldCommit()) {
      event.body = nameOf(body);
      event.iterations = tally.iterations;
      event.speculativeIterations = tally.speculativeIterations;
      event.squashes = tally.squashes;
      event.limit = Explanation.reason(tally);
      event.commit();
    }
    if (LOG.isLoggable(Level.DEBUG)) {
      LOG.log(Level.DEBUG, nameOf(body) + ": " + Explanation.summary(tally));
    }
  }

  public static void squash(Object body, long from, long to) {
    if (FlightRecorder.isInitialized()) {
      SquashEvent event = new SquashEvent();
      event.body = nameOf(body);
      event.from = from;
      event.to = to;
      event.commit();
    }
  }

  public static void fallback(Object body, String reason) {
    if (FlightRecorder.isInitialized()) {
      FallbackEvent event = new FallbackEvent();
      event.body = nameOf(body);
      event.reason = reason;
      event.commit();
    }
  }

  private static String nameOf(Object body) {
    return body.getClass().getName();
  }
}
