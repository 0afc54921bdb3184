package dev.hunch.internal.engine;

import dev.hunch.internal.threads.Daemons;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The thread that analyses and copies bodies: one for the JVM, which ends when it is idle. */
public final class AnalysisThread implements Runnable {
  /** The tasks that have not begun. Its lock guards it and {@link #working}. */
  private static final Deque<Runnable> TASKS = new ArrayDeque<>();

  private static boolean working;

  private AnalysisThread() {}

  public static void execute(Runnable task) {
    synchronized (TASKS) {
      TASKS.add(task);
      working = working || Daemons.start("hunch-specialiser", new AnalysisThread()) != null;
      if (!working) {
        TASKS.clear();
      }
    }
  }

  @Override
  public void run() {
    for (Runnable task = nextTask(); task != null; task = nextTask()) {
      try {
        task.run();
      } catch (RuntimeException | Error failure) {
        // The body stays sequential, and Hunch prints nothing.
      }
    }
  }

  private static @Nullable Runnable nextTask() {
    synchronized (TASKS) {
      working = !TASKS.isEmpty();
      return TASKS.poll();
    }
  }
}
