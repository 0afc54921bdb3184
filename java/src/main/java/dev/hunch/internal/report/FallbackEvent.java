package dev.hunch.internal.report;

import jdk.jfr.Category;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;

/**
 * Records that a loop goes on sequentially, or that an atomic block runs alone. The event lasts as
 * long as that does, within one call.
 */
@Name("dev.hunch.Fallback")
@Label("Fallback")
@Category("Hunch")
public final class FallbackEvent extends Event {
  @Label("Body")
  String body = "";

  @Label("Reason")
  String reason = "";
}
