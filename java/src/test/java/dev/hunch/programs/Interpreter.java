package dev.hunch.programs;

import dev.hunch.Report;
import dev.hunch.Tx;
import dev.hunch.programs.Program.Lens;
import java.io.IOException;
import java.util.List;

/**
 * Runs a program through the public API. It hands {@code tx} to static helpers, which get copied.
 */
final class Interpreter {
  private Interpreter() {}

  static Report run(Machine machine) throws IOException {
    long from = machine.program.from();
    int rows = machine.program.rows();
    return switch (machine.program.form()) {
      case FOR_RANGE ->
          machine.hunch.forRange(
              (int) from, (int) from + rows, (tx, i) -> iterate(tx, machine, (int) (i - from)));
      case FOR_LONG_RANGE ->
          machine.hunch.forLongRange(
              from, from + rows, (tx, i) -> iterate(tx, machine, (int) (i - from)));
      case SPECULATE -> machine.hunch.speculate(tx -> recurse(tx, machine, 0, rows));
      case REPEAT ->
          machine.hunch.repeat(
              (tx, i) -> {
                if (i == rows - 1) {
                  tx.stopAfterThis();
                }
                iterate(tx, machine, (int) i);
              });
    };
  }

  /** Runs the rows in order: one before the fork, one after it, and a lopsided tree between. */
  private static void recurse(Tx tx, Machine machine, int from, int to) throws IOException {
    if (to - from < 4) {
      for (int row = from; row < to; row++) {
        iterate(tx, machine, row);
      }
      return;
    }
    int split = from + 1 + Math.floorMod(Step.mix(machine.program.seed(), from), to - from - 1);
    iterate(tx, machine, from);
    tx.inOrder(
        first -> recurse(first, machine, from + 1, split),
        second -> recurse(second, machine, split, to - 1));
    iterate(tx, machine, to - 1);
  }

  /** Restores the scratch after the program's own exceptions, but not after the engine's. */
  private static void withScratch(Tx tx, Machine machine, Step step, int row, long state)
      throws IOException {
    long[] scratch = machine.scratch.get(tx);
    long before = scratch[0];
    scratch[0] = state;
    try {
      runSteps(tx, machine, step.inner(), row, state + before);
    } catch (IOException | RuntimeException | InternalError own) {
      scratch[0] = before;
      throw own;
    }
    scratch[0] = before;
  }

  private static void iterate(Tx tx, Machine machine, int row) throws IOException {
    runSteps(tx, machine, machine.program.steps(), row, Step.mix(machine.program.seed(), row));
  }

  private static void runSteps(Tx tx, Machine machine, List<Step> steps, int row, long first)
      throws IOException {
    long state = first;
    for (Step step : steps) {
      state = Step.mix(step.runsIn(state) ? perform(tx, machine, step, row, state) : state, 1);
    }
    machine.trace.add(tx, row, state);
  }

  private static long perform(Tx tx, Machine machine, Step step, int row, long state)
      throws IOException {
    switch (step.verb()) {
      case STOP -> tx.stopAfterThis();
      case THROW -> step.raise(state);
      case ACTION, THROWING_ACTION -> tx.onCommit(() -> step.act(machine.effects, state));
      case IRREVOCABLE -> {
        tx.irrevocable();
        machine.effects.add(state);
      }
      case LOOP -> {
        Report inner =
            machine.hunch.forRange(
                0,
                step.innerIterations(state),
                (own, i) -> runSteps(own, machine, step.inner(), row, Step.mix(state, i)));
        return state + inner.iterations();
      }
      case SCRATCH -> withScratch(tx, machine, step, row, state);
      case ATOMIC ->
          machine.hunch.atomically(own -> runSteps(own, machine, step.inner(), row, state));
      case TRY -> {
        try {
          runSteps(tx, machine, step.inner(), row, state);
        } catch (Throwable evenTheEnginesOwn) {
          return state + evenTheEnginesOwn.getClass().getName().hashCode();
        }
      }
      default -> {
        return access(tx, machine, step, row, state);
      }
    }
    return state;
  }

  private static long access(Tx tx, Machine machine, Step step, int row, long state) {
    Lens lens = machine.program.lenses().get(step.lens());
    int index = step.index(row, state, lens.length());
    if (lens.segment()) {
      return SegmentAccess.perform(tx, machine.segments[step.lens()], step, lens, index, state);
    }
    if (machine.skipped.contains(step.nameIn(state))) {
      return state;
    }
    int at = step.lens();
    return switch (lens.type()) {
      case INT -> ArrayAccess.ints(tx, machine.ints[at], step, lens, index, state);
      case LONG -> ArrayAccess.longs(tx, machine.longs[at], step, lens, index, state);
      case FLOAT -> ArrayAccess.floats(tx, machine.floats[at], step, lens, index, state);
      case DOUBLE -> ArrayAccess.doubles(tx, machine.doubles[at], step, lens, index, state);
      default -> ArrayAccess.bytes(tx, machine.bytes[at], step, lens, index, state);
    };
  }
}
