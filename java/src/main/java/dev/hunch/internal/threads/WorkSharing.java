package dev.hunch.internal.threads;

/** Lets the committing thread split a large validation or commit among idle threads. */
public interface WorkSharing {
  /** Runs every part on the calling thread. */
  WorkSharing ALONE =
      (task, parts) -> {
        for (int part = 0; part < parts; part++) {
          if (!task.run(part)) {
            return false;
          }
        }
        return true;
      };

  /** Work in parts that do not depend on each other. */
  interface Task {
    /** Does one part, and says whether the others are still wanted. */
    boolean run(int part);
  }

  /**
   * Runs a task on this thread and on any that are idle, and says whether all parts returned true.
   * No part is running when this returns or throws. Head only.
   */
  boolean share(Task task, int parts);

  /**
   * About how many threads have nothing to do while {@code chunk} waits in a queue to be committed,
   * or 0 if not even {@code fewest}. Called by the thread that has run that chunk ahead.
   */
  default int idleThreads(long chunk, int fewest) {
    return 0;
  }
}
