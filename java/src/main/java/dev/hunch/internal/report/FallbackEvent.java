package dev.hunch.internal.report;

import jdk.jfr.Category;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;

/** A loop goes on sequentially, or an atomic block alone. */
@Name("dev.hunch.Fallback")
@Label("Fallback")
@Category("Hunch")
final class FallbackEvent extends Event {
  @Label("Body")
  String body = "";

  @Label("Reason")
  String reason = "";
}
