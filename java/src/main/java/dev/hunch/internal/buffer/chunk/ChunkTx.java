package dev.hunch.internal.buffer.chunk;

import dev.hunch.internal.attempt.AbortSignal;
import dev.hunch.internal.attempt.Actions;
import dev.hunch.internal.attempt.AllocationLog;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.CopyState;
import dev.hunch.internal.attempt.Mode;
import dev.hunch.internal.attempt.Supervisor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Holds the {@code Tx} that a copy hands to its body, and the actions, allocations and frees that
 * each iteration leaves for the commit. The attempt has no views, since the copy buffers its own
 * accesses.
 */
final class ChunkTx {
  final Attempt attempt = new Attempt(Mode.AHEAD, null, Supervisor.NONE);

  private final Actions actions = attempt.actions();
  private final AllocationLog allocationLog = attempt.allocationLog();

  /**
   * The numbers of actions and of allocation log entries at the end of an iteration that added
   * some.
   */
  private record Mark(int iteration, int actions, int entries) {}

  private static final Mark START = new Mark(-1, 0, 0);

  private final List<Mark> marks = new ArrayList<>();
  private Mark last = START;

  /**
   * The chunk's scratch objects. The thread's own cannot be used, since the thread starts another
   * chunk before this one is validated.
   */
  private final Map<Object, Object> scratch = new HashMap<>(2);

  /** Whether every iteration that used the scratch objects was committed. */
  boolean isScratchClean;

  ChunkTx() {
    attempt.copy = new CopyState(scratch);
  }

  /** Stores the writes of a range of iterations. */
  interface Replay {
    void run(int from, int to);
  }

  /**
   * Starts a chunk. Drops the scratch objects if a squashed or failed iteration may have corrupted
   * them.
   */
  void begin() {
    clear();
    if (!isScratchClean) {
      dropScratch();
    }
    isScratchClean = false;
  }

  void dropScratch() {
    scratch.clear();
  }

  /** Drops the actions, and releases the allocations. */
  void clear() {
    attempt.reset();
    marks.clear();
    last = START;
  }

  /** Whether there are no actions, allocations or frees. Always true for a stepwise copy. */
  boolean isEmpty() {
    return last.actions() == 0 && last.entries() == 0;
  }

  /** Returns whether the loop goes on. */
  boolean endIteration(int iteration) {
    return (!attempt.attention && allocationLog.size() == last.entries()) || mark(iteration);
  }

  private boolean mark(int iteration) {
    if (attempt.isDoomed()) {
      throw AbortSignal.SIGNAL;
    }
    attempt.attention = false;
    if (actions.size() > last.actions()) {
      // An action may read the scratch objects, so later iterations must not overwrite them.
      dropScratch();
    }
    last = new Mark(iteration, actions.size(), allocationLog.size());
    marks.add(last);
    return !attempt.isStopped();
  }

  /**
   * Head only. How many iterations come before the first that frees an allocation which is not
   * live.
   */
  int validPrefix(int iterations) {
    int valid = allocationLog.validPrefix();
    // By index, so that not even an iterator is allocated.
    for (int i = 0; i < marks.size(); i++) {
      if (marks.get(i).entries() > valid) {
        return Math.min(iterations, marks.get(i).iteration());
      }
    }
    return iterations;
  }

  /**
   * Head only. Interleaves the writes and the actions, so that an action sees memory as of the end
   * of its iteration. If an action throws, memory stays in that state.
   */
  void commit(int iterations, Replay replay) {
    Mark done = START;
    int replayed = 0;
    try {
      for (int i = 0; i < marks.size() && marks.get(i).iteration() < iterations; i++) {
        int first = done.actions();
        done = marks.get(i);
        if (first < done.actions()) {
          replay.run(replayed, done.iteration() + 1);
          replayed = done.iteration() + 1;
          actions.run(first, done.actions());
        }
      }
      replay.run(replayed, iterations);
    } finally {
      allocationLog.abortTo(done.entries());
      allocationLog.commit();
    }
  }
}
