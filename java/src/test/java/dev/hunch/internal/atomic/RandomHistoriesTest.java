package dev.hunch.internal.atomic;

import static dev.hunch.internal.atomic.History.Verb.ADD;
import static dev.hunch.internal.atomic.History.Verb.ENTER;
import static dev.hunch.internal.atomic.History.Verb.GET;
import static dev.hunch.internal.atomic.History.Verb.SET;
import static dev.hunch.internal.atomic.History.Verb.UNDO;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.IntArray;
import dev.hunch.Tx;
import dev.hunch.internal.attempt.AbortSignal;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Random blocks on a few cells, under seeded interleavings, with every attempt recorded. */
class RandomHistoriesTest extends AtomicFixture {
  private static final int HISTORIES = Integer.getInteger("soak.histories", 120);
  private static final int ACTORS = 3;
  private static final int BLOCKS = 3;

  /** Two to a word, so that cells share locks and signature bits. */
  private static final int CELLS = 5;

  private final IntArray memory = IntArray.allocate(arena, CELLS);

  private static final class Planned extends RuntimeException {
    Planned() {
      super(null, null, false, false);
    }
  }

  @Test
  void areSerializableAndOpaque() throws Exception {
    Schedule.onVirtualThread(
        () -> {
          try (Schedule schedule = new Schedule(setup)) {
            for (int i = 0; i < HISTORIES; i++) {
              check(schedule, setup.specialised() ? i : ~i);
            }
          }
        });

    assertThat(stats().retries() - stats().serialRuns()).isGreaterThan(HISTORIES / 2);
    assertThat(stats().serialRuns()).isPositive();
  }

  private void check(Schedule schedule, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    History history = new History();
    memory.fill(0);
    for (int i = 0; i < ACTORS; i++) {
      long[] plans = random.longs(BLOCKS).toArray();
      schedule.actor(() -> Arrays.stream(plans).forEach(plan -> runBlock(schedule, history, plan)));
    }
    schedule.finish(seed);

    long[] last = Arrays.stream(memory.toArray()).asLongStream().toArray();
    assertThat(history.isSerializable(last))
        .as("serializable, seed %d: %s", seed, history)
        .isTrue();
    assertThat(history.isOpaque(last)).as("opaque, seed %d: %s", seed, history).isTrue();
  }

  private void runBlock(Schedule schedule, History history, long plan) {
    History.Run[] latest = new History.Run[1];
    try {
      schedule.atomically(
          tx -> {
            latest[0] = history.begin();
            perform(tx, latest[0], new SplittableRandom(plan));
          });
    } catch (Planned undone) {
      return;
    }
    latest[0].commit();
  }

  private void perform(Tx tx, History.Run run, SplittableRandom plan) {
    for (int left = 1 + plan.nextInt(6); left > 0; left--) {
      if (plan.nextInt(8) == 0) {
        performInner(run, plan);
      } else if (plan.nextInt(100) == 0) {
        tx.irrevocable();
      } else {
        access(tx, run, plan);
      }
    }
    if (plan.nextInt(8) == 0) {
      throw new Planned();
    }
  }

  private void performInner(History.Run run, SplittableRandom plan) {
    run.record(ENTER, 0, 0);
    try {
      hunch.atomically(
          tx -> {
            access(tx, run, plan);
            access(tx, run, plan);
            if (plan.nextBoolean()) {
              throw new Planned();
            }
          });
    } catch (Planned undone) {
      run.record(UNDO, 0, 0);
    }
  }

  private void access(Tx tx, History.Run run, SplittableRandom plan) {
    int cell = plan.nextInt(CELLS);
    int value = 1 + plan.nextInt(1 << 20);
    boolean swallows = plan.nextInt(4) == 0;
    try {
      switch (plan.nextInt(6)) {
        case 0, 1 -> {
          memory.set(tx, cell, value);
          run.record(SET, cell, value);
        }
        case 2 -> {
          memory.add(tx, cell, value);
          run.record(ADD, cell, value);
        }
        default -> run.record(GET, cell, memory.get(tx, cell));
      }
    } catch (AbortSignal signal) {
      // Even a body that goes on after this must see no mixed state.
      if (!swallows) {
        throw signal;
      }
    }
    Schedule.mark();
  }
}
