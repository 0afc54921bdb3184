package dev.hunch.internal.tx;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The {@code onCommit} actions that an attempt has yet to run, each with its iteration. */
final class Actions {
  private final List<Runnable> actions = new ArrayList<>();
  private long[] iterations = new long[8];
  private int dated;
  private long lastStarted;

  void add(Runnable action) {
    actions.add(action);
  }

  boolean isEmpty() {
    return actions.isEmpty();
  }

  /** Assigns the actions added since the last call to {@code iteration}. */
  void endIteration(long iteration) {
    if (actions.size() > iterations.length) {
      iterations = Arrays.copyOf(iterations, 2 * actions.size());
    }
    Arrays.fill(iterations, dated, actions.size(), iteration);
    dated = actions.size();
  }

  /** Runs the actions in order, until one throws, and forgets them all. */
  void run() {
    try {
      for (int i = 0; i < actions.size(); i++) {
        if (i < dated) {
          lastStarted = iterations[i];
        }
        actions.get(i).run();
      }
    } finally {
      clear();
    }
  }

  /** The iteration of the action that {@link #run} started last. */
  long lastStarted() {
    return lastStarted;
  }

  void clear() {
    actions.clear();
    dated = 0;
  }
}
