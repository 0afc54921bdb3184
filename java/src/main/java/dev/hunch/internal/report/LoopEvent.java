package dev.hunch.internal.report;

import jdk.jfr.Category;
import jdk.jfr.Event;
import jdk.jfr.EventType;
import jdk.jfr.Label;
import jdk.jfr.Name;

/** One call of a loop. */
@Name("dev.hunch.Loop")
@Label("Loop")
@Category("Hunch")
public final class LoopEvent extends Event {
  static final EventType TYPE = EventType.getEventType(LoopEvent.class);

  @Label("Body")
  String body = "";

  @Label("Iterations")
  long iterations;

  @Label("Speculative Iterations")
  long speculativeIterations;

  @Label("Squashes")
  long squashes;

  @Label("Limit")
  String limit = "";
}
