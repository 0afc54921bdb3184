package dev.hunch.internal.atomic;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.hunch.Hunch;
import dev.hunch.LongArray;
import dev.hunch.Tx;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJ_Result;

/**
 * A serial run shuts the gate while another block takes its descriptor. Each increments two cells.
 */
@JCStressTest
@Outcome(id = "2, 2", expect = ACCEPTABLE, desc = "One ran after the other.")
@Outcome(expect = FORBIDDEN, desc = "The serial run was not alone.")
@State
public class SerialRunStress {
  private final Hunch hunch = Rotation.next();
  private final LongArray cells = LongArray.wrap(new long[2]);

  @Actor
  public void serial() {
    hunch.atomically(
        tx -> {
          tx.irrevocable();
          increment(tx);
        });
  }

  @Actor
  public void optimistic() {
    hunch.atomically(this::increment);
  }

  @Arbiter
  public void arbiter(JJ_Result result) {
    result.r1 = cells.get(0);
    result.r2 = cells.get(1);
  }

  private void increment(Tx tx) {
    cells.set(tx, 0, cells.get(tx, 0) + 1);
    cells.add(tx, 1, 1);
  }
}
