package dev.hunch.internal.atomic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Block;
import dev.hunch.Tx;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/**
 * One thread stores to a plain field and then writes a cell. A block that reads the cell follows.
 */
class PublicationTest extends CopyFixture {
  private long published;

  /** Without a fence, the JIT loads the field once, before the loop. */
  private long leadOfField(Tx tx, int reads) {
    onlyAsCopy();
    long least = 0;
    for (int left = reads; left >= 0; left--) {
      long cell = cells.get(tx, Math.min(left, 1));
      least = Math.min(least, published - cell);
    }
    return least;
  }

  @Test
  void aBlockSeesWhatWasStoredBeforeTheCellThatItReads() {
    race(
        () -> {
          long next = ++published;
          hunch.atomically(tx -> cells.set(tx, 0, next));
        },
        () -> {
          long least = 0;
          int reads = 10 * (int) cells.length();
          for (int i = 0; i < 10_000; i++) {
            least = Math.min(least, hunch.atomicallyGet(tx -> leadOfField(tx, reads)));
          }
          assertThat(least).isZero();
        },
        () -> stats().commits() >= 2_000_000);
    assertThat(stats().serialRuns()).isLessThan(stats().commits() / 10);
  }

  private static class Task {
    long cost() {
      return 0;
    }
  }

  private final AtomicLong runs = new AtomicLong();

  private final class Counted extends Task {
    @Override
    long cost() {
      return runs.incrementAndGet();
    }

    @Override
    public String toString() {
      return Long.toString(cost());
    }
  }

  private static final class Priced {
    final long price;

    Priced(Task task) {
      price = task.cost();
    }
  }

  private static class Job {
    final Task task;

    Job(Task task) {
      this.task = task;
    }

    long run() {
      return task.cost();
    }
  }

  private final Job usual = new Job(new Task());
  private Job job;
  private Task task;
  private Object label = "idle";

  /** The other reads give the producer time to publish after the block's objects were checked. */
  private boolean takeTask(Tx tx) {
    long taken = 0;
    for (int i = 0; i < 100; i++) {
      taken |= cells.get(tx, 1);
    }
    boolean isOffered = cells.get(tx, 0) > taken;
    if (isOffered) {
      cells.set(tx, 1, taken + 1);
    }
    return isOffered;
  }

  /** The consumer's block has no effect, except with the tasks that the other thread publishes. */
  private void assertEachTaskRunsOnce(Task idle, Block<RuntimeException> consumer) {
    task = idle;
    for (int i = 0; i < 100; i++) {
      hunch.atomically(consumer);
    }
    race(
        () -> {
          if (hunch.<Boolean, RuntimeException>atomicallyGet(
              tx -> cells.get(tx, 0) == cells.get(tx, 1))) {
            task = idle;
            label = "idle";
            job = null;
            for (int i = 0; i < 1000; i++) {
              Thread.onSpinWait();
            }
            task = new Counted();
            label = task;
            job = new Job(task);
            hunch.atomically(tx -> cells.add(tx, 0, 1));
          }
          // This makes an attempt that has taken a task conflict.
          hunch.atomically(tx -> cells.add(tx, 2, 1));
        },
        () -> hunch.atomically(consumer),
        () -> cells.get(1) >= 1000);
    assertThat(runs).hasValue(cells.get(1));
  }

  private void call(Tx tx) {
    if (takeTask(tx)) {
      cells.set(tx, 3, cells.get(tx, 2) + task.cost());
    }
  }

  @Test
  void aTaskInAFieldThatWasNullRunsOnce() {
    assertEachTaskRunsOnce(null, this::call);
  }

  @Test
  void aTaskOfANewClassRunsOnce() {
    assertEachTaskRunsOnce(new Task(), this::call);
  }

  @Test
  void aJobOfTheSameClassAsTheDefaultRunsItsTaskOnce() {
    assertEachTaskRunsOnce(
        null,
        tx -> {
          if (takeTask(tx)) {
            cells.set(tx, 3, cells.get(tx, 2) + (job != null ? job : usual).run());
          }
        });
  }

  @Test
  void aJobOfTheSameClassAsANewOneRunsItsTaskOnce() {
    assertEachTaskRunsOnce(
        null,
        tx -> {
          if (takeTask(tx)) {
            cells.set(tx, 3, cells.get(tx, 2) + (job != null ? job : new Job(usual.task)).run());
          }
        });
  }

  @Test
  void aTaskThatAConstructorCallsRunsOnce() {
    var _ = new Priced(new Task());
    assertEachTaskRunsOnce(
        new Task(),
        tx -> {
          if (takeTask(tx)) {
            cells.set(tx, 3, cells.get(tx, 2) + new Priced(task).price);
          }
        });
  }

  @Test
  void aTaskThatTheJdkCallsRunsOnce() {
    assertEachTaskRunsOnce(
        null,
        tx -> {
          if (takeTask(tx)) {
            cells.set(tx, 3, cells.get(tx, 2) + String.valueOf(label).length());
          }
        });
  }

  @Test
  void aCallOnAReplaceableObjectOfAKnownClassStaysConcurrent() {
    task = new Task();
    for (int i = 0; i < 100; i++) {
      hunch.atomically(tx -> cells.add(tx, 0, 1 + task.cost()));
    }
    assertThat(cells.get(0)).isEqualTo(100);
    assertThat(stats().serialRuns()).isZero();
  }

  @Test
  void soDoesALookUpByAStringFromAList() {
    List<String> names = List.of("a", "b", "c");
    Set<String> vowels = Set.of("a", "e");
    Map<String, Integer> ranks = Map.of("a", 1, "b", 2, "c", 3);
    var _ =
        hunch.forRangeUnordered(
            0,
            300,
            (tx, i) -> {
              String name = names.get(i % 3);
              cells.add(tx, vowels.contains(name) ? 0 : 1, ranks.get(name));
            });
    assertThat(cells.toArray()).startsWith(100, 500);
    assertThat(stats().serialRuns()).isZero();
  }
}
