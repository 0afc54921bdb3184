package dev.hunch.programs;

import dev.hunch.programs.Program.Form;
import dev.hunch.programs.Program.Lens;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Runs a program as plain, sequential Java. It uses nothing of Hunch. */
final class Oracle {
  final PlainMemory memory;

  private final Program program;
  private final long[] trace;
  private final List<Long> effects = new ArrayList<>();
  private final List<Runnable> actions = new ArrayList<>();
  private boolean stopped;
  private long scratch;

  Oracle(Program program) {
    this.program = program;
    this.memory = new PlainMemory(program);
    this.trace = new long[program.rows()];
  }

  Outcome run() {
    String ending;
    try {
      int row = 0;
      while (row < program.rows() && !stopped) {
        iterate(row++);
      }
      ending = Outcome.ending(program, row, stopped || program.form() == Form.REPEAT);
    } catch (Throwable thrown) {
      ending = Outcome.ending(thrown);
    }
    return new Outcome(ending, Arrays.stream(trace).boxed().toList(), effects, memory.stores);
  }

  /** Ends an iteration with its actions, whose exception the iteration's own suppresses. */
  private interface Iteration extends AutoCloseable {
    @Override
    void close();
  }

  private void iterate(int row) throws IOException {
    actions.clear();
    memory.keepWrites();
    try (Iteration _ = () -> actions.forEach(Runnable::run)) {
      run(program.steps(), row, Step.mix(program.seed(), row));
    }
  }

  private void run(List<Step> steps, int row, long first) throws IOException {
    long state = first;
    for (Step step : steps) {
      state = Step.mix(step.runsIn(state) ? perform(step, row, state) : state, 1);
    }
    trace[row] += state;
  }

  private long perform(Step step, int row, long state) throws IOException {
    switch (step.verb()) {
      case STOP -> stopped = true;
      case THROW -> step.raise(state);
      case ACTION, THROWING_ACTION -> actions.add(() -> step.act(effects, state));
      case IRREVOCABLE -> effects.add(state);
      case LOOP -> {
        return state + loop(step, row, state);
      }
      case SCRATCH -> {
        long before = scratch;
        scratch = state;
        try {
          run(step.inner(), row, state + before);
        } finally {
          scratch = before;
        }
      }
      case ATOMIC -> atomically(step, row, state);
      case TRY -> {
        try {
          run(step.inner(), row, state);
        } catch (Throwable thrown) {
          return state + thrown.getClass().getName().hashCode();
        }
      }
      default -> {
        Lens lens = program.lenses().get(step.lens());
        return memory.access(step, lens, step.index(row, state, lens.length()), state);
      }
    }
    return state;
  }

  private void atomically(Step step, int row, long state) throws IOException {
    int writes = memory.writes();
    int actionCount = actions.size();
    long traced = trace[row];
    boolean wasStopped = stopped;
    try {
      run(step.inner(), row, state);
    } catch (Throwable thrown) {
      memory.undoTo(writes);
      actions.subList(actionCount, actions.size()).clear();
      trace[row] = traced;
      stopped = wasStopped;
      throw thrown;
    }
  }

  private int loop(Step step, int row, long state) throws IOException {
    boolean outerStopped = stopped;
    stopped = false;
    try {
      int done = 0;
      while (done < step.innerIterations(state) && !stopped) {
        run(step.inner(), row, Step.mix(state, done++));
      }
      return done;
    } finally {
      stopped = outerStopped;
    }
  }
}
