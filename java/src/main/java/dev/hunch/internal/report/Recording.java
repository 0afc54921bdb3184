package dev.hunch.internal.report;

import jdk.jfr.FlightRecorder;

/** Whether events are worth making. A runtime may lack the Flight Recorder's module. */
public final class Recording {
  private static final boolean HAS_MODULE = ModuleLayer.boot().findModule("jdk.jfr").isPresent();

  private Recording() {}

  /** False until the first recording starts. */
  public static boolean mayBeOn() {
    return HAS_MODULE && FlightRecorder.isInitialized();
  }
}
