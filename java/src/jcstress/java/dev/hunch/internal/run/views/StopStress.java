package dev.hunch.internal.run.views;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.hunch.LongArray;
import dev.hunch.internal.tuning.ChunkCounts;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJZ_Result;

/**
 * The third of six chunks stops the loop. Each appends a digit to one number in memory, and to
 * another in an action.
 */
@JCStressTest
@Outcome(id = "123, 123, false", expect = ACCEPTABLE, desc = "The first three chunks ran in place.")
@Outcome(id = "123, 123, true", expect = ACCEPTABLE, desc = "Some of them ran ahead and were kept.")
@Outcome(expect = FORBIDDEN, desc = "A later chunk took effect, or a hand-off hid a write.")
@State
public class StopStress {
  private final Episode episode = new Episode();

  /** Written plainly by whichever thread is the head: the hand-offs must publish it. */
  private long acted;

  @Actor
  public void caller(JJZ_Result result) {
    LongArray number = LongArray.wrap(new long[1]);
    ChunkCounts counts =
        episode.lead(
            6,
            (tx, i) -> {
              number.multiply(tx, 0, 10);
              number.add(tx, 0, i + 1);
              tx.onCommit(() -> acted = acted * 10 + i + 1);
              if (i == 2) {
                tx.stopAfterThis();
              }
            });
    result.r1 = number.get(0);
    result.r2 = acted;
    result.r3 = counts.speculativeIterations() > 0;
  }

  @Actor
  public void worker() {
    episode.help();
  }
}
