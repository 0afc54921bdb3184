package dev.hunch.internal.atomic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What attempts read and wrote, and when. It is <i>opaque</i> if all of them, those that did not
 * commit too, can be put in one order that respects real time and explains every value read.
 */
final class History {
  enum Verb {
    GET,
    SET,
    ADD,
    /** An inner block starts. Inner blocks here hold no others. */
    ENTER,
    /** The inner block has thrown. */
    UNDO
  }

  record Event(Verb verb, int cell, long value) {}

  /** One run of a block's body. */
  final class Run {
    private final List<Event> events = new ArrayList<>();
    private final int start = clock++;
    private int end = clock++;
    private boolean committed;

    void record(Verb verb, int cell, long value) {
      events.add(new Event(verb, cell, value));
      end = clock++;
    }

    void commit() {
      committed = true;
      end = clock++;
    }

    /** The state after it, or null if it cannot have started in this one. */
    private long[] replay(long[] before) {
      long[] state = before.clone();
      long[] saved = state;
      for (Event event : events) {
        switch (event.verb()) {
          case GET -> {
            if (state[event.cell()] != event.value()) {
              return null;
            }
          }
          case SET -> state[event.cell()] = event.value();
          case ADD -> state[event.cell()] += event.value();
          case ENTER -> saved = state.clone();
          case UNDO -> state = saved;
        }
      }
      return committed ? state : before;
    }

    @Override
    public String toString() {
      return "%n%d..%d %s %s".formatted(start, end, committed ? "committed" : "undone", events);
    }
  }

  private final List<Run> runs = new ArrayList<>();
  private int clock;

  Run begin() {
    runs.add(new Run());
    return runs.getLast();
  }

  /** Whether the runs that committed lead from zeros to {@code last} in some order. */
  boolean isSerializable(long... last) {
    return explains(runs.stream().filter(r -> r.committed).toList(), new long[last.length], last);
  }

  boolean isOpaque(long... last) {
    return explains(runs, new long[last.length], last);
  }

  private static boolean explains(List<Run> left, long[] state, long[] last) {
    int firstEnd = left.stream().mapToInt(run -> run.end).min().orElse(0);
    for (Run next : left) {
      long[] after = next.start < firstEnd ? next.replay(state) : null;
      if (after != null) {
        List<Run> rest = new ArrayList<>(left);
        rest.remove(next);
        boolean explained = explains(rest, after, last);
        // A run without effect that fits here would do no better later.
        if (explained || !next.committed) {
          return explained;
        }
      }
    }
    return left.isEmpty() && Arrays.equals(state, last);
  }

  @Override
  public String toString() {
    return runs.toString();
  }
}
