package dev.hunch.internal.atomic;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.hunch.Hunch;
import dev.hunch.LongArray;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJ_Result;

/** One block writes two cells, while every attempt of another compares them. */
@JCStressTest
@Outcome(id = "0, 0", expect = ACCEPTABLE, desc = "The reader came first.")
@Outcome(id = "1, 0", expect = ACCEPTABLE, desc = "The writer came first.")
@Outcome(expect = FORBIDDEN, desc = "An attempt saw one write without the other.")
@State
public class OpacityStress {
  private final Hunch hunch = Rotation.next();
  private final LongArray cells = LongArray.wrap(new long[2]);

  @Actor
  public void writer() {
    hunch.atomically(tx -> cells.fill(tx, 1));
  }

  @Actor
  public void reader(JJ_Result result) {
    hunch.atomically(
        tx -> {
          result.r1 = cells.get(tx, 0);
          result.r2 |= result.r1 ^ cells.get(tx, 1);
        });
  }
}
