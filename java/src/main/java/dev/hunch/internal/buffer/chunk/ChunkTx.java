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
 * The {@code Tx} that a copy hands to its body, and what each iteration has left in it for the
 * commit: actions, allocations and frees. It has no views, since the copy buffers its own accesses.
 */
final class ChunkTx {
  final Attempt attempt = new Attempt(Mode.AHEAD, null, Supervisor.NONE);

  private final Actions actions = attempt.actions();
  private final AllocationLog allocationLog = attempt.allocationLog();

  /** An iteration that has left something, and how many of each there were at its end. */
  private record Mark(int iteration, int actions, int entries) {}

  private static final Mark START = new Mark(-1, 0, 0);

  private final List<Mark> marks = new ArrayList<>();
  private Mark last = START;

  /** Not the thread's, which goes on to another chunk before this one is known to be right. */
  private final Map<Object, Object> scratch = new HashMap<>(2);

  /** Whether every iteration that has had the scratch objects was committed. */
  boolean isScratchClean;

  ChunkTx() {
    attempt.copy = new CopyState(scratch);
  }

  /** Makes the writes of the iterations from one up to another. */
  interface Replay {
    void run(int from, int to);
  }

  /** A wrong or failed iteration may have left anything in the scratch objects. */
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

  /** Drops the actions, and gives back the allocations. */
  void clear() {
    attempt.reset();
    marks.clear();
    last = START;
  }

  /** Whether no iteration has left anything, as none of a stepwise copy can. */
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
      // An action may read them, and must find what its own iteration left.
      dropScratch();
    }
    last = new Mark(iteration, actions.size(), allocationLog.size());
    marks.add(last);
    return !attempt.isStopped();
  }

  /** As head: how many of the first iterations come before one that frees what is not in use. */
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

  /** As head. An action sees the memory of its iteration's end, and one that throws leaves that. */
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
