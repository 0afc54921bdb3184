package dev.hunch.internal.report;

import jdk.jfr.Category;
import jdk.jfr.Event;
import jdk.jfr.EventType;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;

/**
 * Records that a chunk which ran ahead was thrown away. The event lasts from the start of that
 * chunk.
 */
@Name("dev.hunch.Squash")
@Label("Squash")
@Category("Hunch")
@StackTrace(false)
public final class SquashEvent extends Event {
  static final EventType TYPE = EventType.getEventType(SquashEvent.class);

  @Label("Body")
  String body = "";

  @Label("First Iteration")
  long from;

  @Label("End")
  long to;
}
