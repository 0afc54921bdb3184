package dev.hunch;

/**
 * Implements {@code hunch.report=exit}: prints one table on standard error when the JVM ends,
 * however many instances ask for it.
 */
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
      // The JVM is shutting down. An instance that a shutdown hook creates must still work.
    }
  }

  private static void print() {
    System.err.print(LoopStats.table());
    System.err.flush();
  }
}
