package dev.hunch.bench.model;

import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Mode;
import dev.hunch.internal.attempt.Supervisor;
import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.engine.Understudy.Loop;
import dev.hunch.internal.protocol.HeadViews;
import dev.hunch.internal.report.Tally;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** One call of a loop, run to its true result on one thread to learn one thing about its chunks. */
final class Pass implements Supervisor {
  /** A chunk ahead is taken for endless after this many times its time in place, plus a grace. */
  private static final int PATIENCE = 50;

  private static final long GRACE_NANOS = 1_000_000;

  enum Goal {
    /** Comes first, since it finds the chunks. */
    IN_PLACE,
    AHEAD,
    CROWDED_COMMIT,
    DEPENDENCES
  }

  private final Loop loop;
  private final long chunkSize;
  private final Goal goal;
  private final List<Chunk> chunks;
  private final IntFunction<BufferPool> pools;
  private final Stopwatch stopwatch;
  private final HeadViews headViews;
  private final Attempt inPlace;
  private final List<Runner> runners = new ArrayList<>();

  private long next;
  private boolean stopped;

  Pass(Loop loop, long chunkSize, Goal goal, List<Chunk> chunks, IntFunction<BufferPool> pools) {
    this.loop = loop;
    this.chunkSize = chunkSize;
    this.goal = goal;
    this.chunks = chunks;
    this.pools = pools;
    this.stopwatch = new Stopwatch(goal == Goal.CROWDED_COMMIT ? Tracer.MOST_CORES : 0);
    this.headViews = loop.protocol().newHeadViews();
    this.inPlace = new Attempt(Mode.HEAD, headViews, this);
    this.next = loop.from();
    loop.protocol().join(stopwatch);
  }

  Tally run() throws Throwable {
    try {
      for (int head = 0; next < loop.to() && !stopped; head++) {
        stopwatch.head = head;
        switch (goal) {
          case IN_PLACE -> timeInPlace(head);
          case AHEAD, CROWDED_COMMIT -> timeAhead(head);
          case DEPENDENCES -> {
            scout(head);
            runInPlace(head);
          }
        }
      }
    } finally {
      runAlone();
    }
    return tally(next - loop.from(), stopped);
  }

  static Tally tally(long iterations, boolean stopped) {
    Tally tally = new Tally();
    tally.iterations = iterations;
    tally.stoppedEarly = stopped;
    return tally;
  }

  /** The head may need the heap blocks that chunks ahead of it hold. */
  @Override
  public void runAlone() {
    runners.forEach(Runner::drop);
  }

  private void timeInPlace(int head) throws Throwable {
    if (head == chunks.size()) {
      chunks.add(new Chunk());
    }
    Chunk chunk = chunks.get(head);
    stopwatch.start();
    runInPlace(head);
    chunk.inPlace = Math.min(chunk.inPlace, stopwatch.stop().total());
    chunk.iterations = next - startOf(head);
  }

  private void timeAhead(int head) throws Throwable {
    Chunk chunk = chunks.get(head);
    Runner runner = runner(0);
    double ahead = (double) runAhead(runner, head, head);
    stopwatch.start();
    runner.end();
    double preparation = stopwatch.stop().total();
    stopwatch.start();
    runner.review();
    boolean valid = runner.isValid();
    Effort validation = stopwatch.stop();
    if (!valid) {
      runner.drop();
      runInPlace(head);
      return;
    }
    stopwatch.start();
    next = runner.commit();
    Effort commit = stopwatch.stop();
    stopped = runner.isStopped();
    if (goal == Goal.AHEAD) {
      chunk.ahead = Math.min(chunk.ahead, ahead);
      chunk.validation = chunk.validation.orLess(validation);
      chunk.commit = chunk.commit.orLess(commit);
    } else {
      chunk.preparation = Math.min(chunk.preparation, preparation);
      chunk.preparedCommit = chunk.preparedCommit.orLess(commit);
      chunk.crowd = Math.min(chunk.crowd, stopwatch.crowd());
    }
  }

  /**
   * Every chunk runs ahead as soon as it is within reach, and is validated each time that its lead
   * over the head has halved. If it fails, it depends on a chunk that retired in between, and runs
   * again. So its last failure places its latest dependence, within a factor of two.
   */
  private void scout(int head) {
    int first = head == 0 ? 1 : head + Tracer.REACH;
    for (int chunk = first; chunk <= head + Tracer.REACH && chunk < chunks.size(); chunk++) {
      var _ = runAhead(runnerOf(chunk), chunk, head);
    }
    if (head == 0) {
      return;
    }
    for (int lead = Tracer.REACH / 2; lead > 0; lead /= 2) {
      int chunk = head + lead;
      if (chunk < chunks.size() && !runnerOf(chunk).isValid()) {
        chunks.get(chunk).distance = Math.min(chunk, lead + Math.ceilDiv(lead, 2));
        var _ = runAhead(runnerOf(chunk), chunk, head);
      }
    }
    Runner runner = runnerOf(head);
    runner.review();
    if (!runner.isValid()) {
      chunks.get(head).distance = 1;
    }
    runner.drop();
  }

  private long runAhead(Runner runner, int chunk, int head) {
    long patience = (long) (PATIENCE * chunks.get(chunk).inPlace) + GRACE_NANOS;
    return runner.run(chunk, head, startOf(chunk), endOf(chunk), patience);
  }

  private void runInPlace(int head) throws Throwable {
    inPlace.reset();
    headViews.begin(head);
    next = Driver.run(inPlace, loop.kernels(), loop.body(), next, endOf(head));
    stopped = inPlace.isStopped();
  }

  private Runner runnerOf(int chunk) {
    return runner(chunk % (Tracer.REACH + 1));
  }

  private Runner runner(int slot) {
    while (runners.size() <= slot) {
      runners.add(new Runner(loop, pools.apply(runners.size())));
    }
    return runners.get(slot);
  }

  private long startOf(int chunk) {
    return loop.from() + chunk * chunkSize;
  }

  private long endOf(int chunk) {
    long start = startOf(chunk);
    return Long.compareUnsigned(loop.to() - start, chunkSize) <= 0 ? loop.to() : start + chunkSize;
  }
}
