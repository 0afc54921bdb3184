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

/**
 * Under strong isolation, code outside any block reads two cells in the order of their write-back.
 */
@JCStressTest
@Outcome(
    id = {"0, 0", "1, 1"},
    expect = ACCEPTABLE,
    desc = "Both reads came before, or after.")
@Outcome(id = "0, 1", expect = ACCEPTABLE, desc = "The block committed between the reads.")
@Outcome(expect = FORBIDDEN, desc = "A read fell inside the write-back.")
@State
public class StrongIsolationStress {
  private static final Hunch HUNCH = Hunch.builder().option("hunch.isolation", "strong").build();

  private final LongArray cells = LongArray.wrap(new long[2]);

  @Actor
  public void writer() {
    HUNCH.atomically(tx -> cells.fill(tx, 1));
  }

  @Actor
  public void reader(JJ_Result result) {
    result.r1 = cells.get(0);
    result.r2 = cells.get(1);
  }
}
