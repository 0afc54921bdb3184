package dev.hunch;

/** {@code hunch.report=exit}: one table on standard error, however many instances ask for it. */
final class ExitReport {
  /** Guarded by the class's lock. */
  private static boolean isScheduled;

  private ExitReport() {}

  static synchronized void schedule() {
    if (isScheduled) {
      return;
    }
    isScheduled = true;
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(ExitReport::print, "hunch-report"));
    } catch (IllegalStateException alreadyEnding) {
      // An instance that a shutdown hook makes must still work.
    }
  }

  private static void print() {
    System.err.print(LoopStats.table());
    System.err.flush();
  }
}
