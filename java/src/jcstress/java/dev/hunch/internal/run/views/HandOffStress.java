package dev.hunch.internal.run.views;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.hunch.LongArray;
import dev.hunch.internal.tuning.ChunkCounts;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JZZ_Result;

/**
 * Six chunks go through four slots. Each appends a digit to a number, and the third also reads the
 * number.
 */
@JCStressTest
@Outcome(
    id = "123456012, false, false",
    expect = ACCEPTABLE,
    desc = "Each chunk was claimed as the head.")
@Outcome(
    id = "123456012, true, false",
    expect = ACCEPTABLE,
    desc = "Chunks ran ahead, and all were kept.")
@Outcome(
    id = "123456012, false, true",
    expect = ACCEPTABLE,
    desc = "What ran ahead was redone as the head.")
@Outcome(
    id = "123456012, true, true",
    expect = ACCEPTABLE,
    desc = "Some chunks were kept and some redone.")
@Outcome(
    expect = FORBIDDEN,
    desc = "A chunk was lost, repeated, out of order, or kept though stale.")
@State
public class HandOffStress {
  private final Episode episode = new Episode();

  @Actor
  public void caller(JZZ_Result result) {
    LongArray number = LongArray.wrap(new long[1]);
    LongArray seen = LongArray.wrap(new long[1]);
    ChunkCounts counts =
        episode.lead(
            6,
            (tx, i) -> {
              if (i == 2) {
                seen.set(tx, 0, number.get(tx, 0));
              }
              number.multiply(tx, 0, 10);
              number.add(tx, 0, i + 1);
            });
    result.r1 = number.get(0) * 1000 + seen.get(0);
    result.r2 = counts.speculativeIterations() > 0;
    result.r3 = counts.squashes() > 0;
  }

  @Actor
  public void worker() {
    episode.help();
  }
}
