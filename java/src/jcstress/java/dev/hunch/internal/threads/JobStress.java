package dev.hunch.internal.threads;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** A worker enters a job while its caller closes it and waits for it to be empty. */
@JCStressTest
@Outcome(id = "false, false", expect = ACCEPTABLE, desc = "The caller closed first.")
@Outcome(
    id = "true, true",
    expect = ACCEPTABLE,
    desc = "The worker entered first, and was awaited.")
@Outcome(expect = FORBIDDEN, desc = "The caller went on without the worker's writes.")
@State
public class JobStress {
  /** Written plainly by the worker: leaving the job must publish it. */
  private boolean worked;

  private final Job job =
      new Job(2) {
        @Override
        public void work(int rank) {
          worked = true;
        }
      };

  @Actor
  public void worker(ZZ_Result result) {
    result.r1 = job.tryEnter();
    if (result.r1) {
      job.work(1);
      job.leave();
    }
  }

  @Actor
  public void caller(ZZ_Result result) {
    job.close();
    job.leave();
    job.awaitOnly(0);
    result.r2 = worked;
  }
}
