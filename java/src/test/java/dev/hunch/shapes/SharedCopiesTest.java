package dev.hunch.shapes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.LongArray;
import dev.hunch.Tx;
import org.junit.jupiter.api.Test;

/** Blocks share the copies of their helpers. */
class SharedCopiesTest {
  @SuppressWarnings("AmbiguousMethodReference") // That likeness is what is tested.
  private record Counter(LongArray cell) {
    void bump(Tx tx) {
      cell.add(tx, 0, 1);
    }

    static void bump(Counter counter, Tx tx) {
      counter.cell.add(tx, 0, 100);
    }
  }

  @Test
  void anInstanceMethodIsNotTakenForAStaticOneWithTheSameArguments() {
    Counter counter = new Counter(LongArray.wrap(new long[1]));
    try (Hunch hunch = Recurrence.hunch(2, "on")) {
      hunch.atomically(tx -> counter.bump(tx));
      hunch.atomically(tx -> Counter.bump(counter, tx));
      hunch.atomically(tx -> counter.bump(tx));
    }
    assertThat(counter.cell().get(0)).isEqualTo(102);
  }
}
