package dev.hunch.internal.attempt;

import dev.hunch.internal.memory.Longs;
import java.util.ArrayList;
import java.util.List;

/**
 * Holds the {@code onCommit} actions that an attempt has yet to run, each with the iteration that
 * added it.
 */
public final class Actions {
  private final List<Runnable> actions = new ArrayList<>();
  private final Longs iterations = new Longs();
  private long lastStarted;
  private boolean suppressed;

  void add(Runnable action) {
    if (!suppressed) {
      actions.add(action);
    }
  }

  /**
   * Ignores further actions. Used when iterations run again after their actions have already run.
   */
  public void suppress() {
    suppressed = true;
  }

  /** Assigns the actions added since the last call to {@code iteration}. */
  void endIteration(long iteration) {
    while (iterations.size() < actions.size()) {
      iterations.add(iteration);
    }
  }

  /** Runs the actions in order until one throws, and drops them all. */
  public void run() {
    if (!actions.isEmpty()) {
      try {
        run(0, actions.size());
      } finally {
        clear();
      }
    }
  }

  /** Runs a range of the actions in order, until one throws. They may not use Hunch memory. */
  public void run(int from, int to) {
    CurrentAttempt current = CurrentAttempt.ofThread();
    Attempt outer = current.switchTo(Attempt.IN_ACTION);
    try {
      for (int i = from; i < to; i++) {
        if (i < iterations.size()) {
          lastStarted = iterations.get(i);
        }
        actions.get(i).run();
      }
    } finally {
      current.switchTo(outer);
    }
  }

  /**
   * Runs every action, even if some throw. Then throws the first exception, with the later ones
   * suppressed.
   */
  public void runEach() throws Throwable {
    Throwable first = null;
    for (int i = 0; i < actions.size(); i++) {
      try {
        run(i, i + 1);
      } catch (Throwable thrown) {
        first = first == null ? thrown : suppress(first, thrown);
      }
    }
    if (first != null) {
      throw first;
    }
  }

  @SuppressWarnings("ReferenceEquality") // An exception cannot suppress itself.
  private static Throwable suppress(Throwable first, Throwable later) {
    if (later != first) {
      first.addSuppressed(later);
    }
    return first;
  }

  /** Moves all actions to a new list, and returns it. */
  public Actions takeAll() {
    Actions taken = new Actions();
    moveTo(taken);
    return taken;
  }

  /**
   * Runs the actions after their iteration has thrown. An exception from an action is added to
   * {@code thrown} as suppressed.
   */
  void runDespite(Throwable thrown) {
    try {
      run();
    } catch (Throwable fromAction) {
      var _ = suppress(thrown, fromAction);
    }
  }

  /** The iteration of the action that made {@link #run} throw. */
  public long failedIteration() {
    return lastStarted;
  }

  public int size() {
    return actions.size();
  }

  /**
   * Drops all but the first {@code kept} actions. Only those of the current iteration may be
   * dropped.
   */
  public void truncate(int kept) {
    while (actions.size() > kept) {
      actions.removeLast();
    }
  }

  void moveTo(Actions earlier) {
    actions.forEach(earlier::add);
    clear();
  }

  void clear() {
    actions.clear();
    iterations.truncate(0);
  }
}
