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

/** Each block sets its own cell if the other's is still clear. */
@JCStressTest
@Outcome(
    id = {"1, 0", "0, 1"},
    expect = ACCEPTABLE,
    desc = "One block came first.")
@Outcome(expect = FORBIDDEN, desc = "Each missed the write of the other, or a write was lost.")
@State
public class WriteSkewStress {
  private final Hunch hunch = Rotation.next();
  private final LongArray cells = LongArray.wrap(new long[2]);

  @Actor
  public void first() {
    hunch.atomically(tx -> cells.set(tx, 0, 1 - cells.get(tx, 1)));
  }

  @Actor
  public void second() {
    hunch.atomically(tx -> cells.set(tx, 1, 1 - cells.get(tx, 0)));
  }

  @Arbiter
  public void arbiter(JJ_Result result) {
    result.r1 = cells.get(0);
    result.r2 = cells.get(1);
  }
}
