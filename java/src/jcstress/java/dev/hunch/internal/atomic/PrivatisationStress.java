package dev.hunch.internal.atomic;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.hunch.Hunch;
import dev.hunch.LongArray;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJ_Result;

/**
 * One thread sets cell 0 to privatise cell 1, while a block that found cell 0 clear increments cell
 * 1.
 */
@JCStressTest
@Outcome(id = "0, 10", expect = ACCEPTABLE, desc = "The cell was made private first.")
@Outcome(id = "1, 11", expect = ACCEPTABLE, desc = "The increment came first.")
@Outcome(expect = FORBIDDEN, desc = "A late write-back or undo reached the private cell.")
@State
public class PrivatisationStress {
  private final Hunch hunch = Rotation.next();
  private final LongArray cells = LongArray.wrap(new long[2]);

  @Actor
  public void sharer() {
    hunch.atomically(
        tx -> {
          if (cells.get(tx, 0) == 0) {
            cells.set(tx, 1, cells.get(tx, 1) + 1);
          }
        });
  }

  @Actor
  public void owner(JJ_Result result) {
    hunch.atomically(tx -> cells.set(tx, 0, 1));
    result.r1 = cells.get(1);
    cells.set(1, result.r1 + 10);
  }

  @Arbiter
  public void arbiter(JJ_Result result) {
    result.r2 = cells.get(1);
  }
}
