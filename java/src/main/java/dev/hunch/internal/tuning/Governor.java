package dev.hunch.internal.tuning;

import java.util.function.LongSupplier;

/**
 * Decides, by measuring both, whether a body runs sequentially or in parallel.
 *
 * <p>The faster way runs. Now and then the other way gets a short <i>probe</i>, since data, load
 * and the JIT all change. A <i>rest</i> with no probe follows. It lasts for the time that the probe
 * lost, times a factor that doubles with each lost probe. So probing costs a bounded share of the
 * time, however slow the other way is.
 *
 * <p>One governor serves all calls of a body, from any thread. Its fields are guarded by its lock,
 * except where noted.
 */
public final class Governor {
  /** The most chunks by which a probe of long iterations may fall behind the loop in order. */
  public static final int MOST_LAG = 4;

  private static final long SEQUENTIAL_SAMPLE_NANOS = 500_000;
  private static final long PARALLEL_SAMPLE_NANOS = 2_000_000;

  /**
   * A woken worker may share the caller's core for many milliseconds before the OS moves it, so a
   * parallel probe goes on for this long unless it has lost {@link #MOST_PROBE_LOSS_NANOS}.
   */
  private static final long LONGEST_PROBE_NANOS = 60_000_000;

  private static final long MOST_PROBE_LOSS_NANOS = 6_000_000;

  /**
   * The least that a sequential probe is taken to lose. It shifts the bounds of the next round, and
   * so moves data between caches.
   */
  private static final long LEAST_PROBE_LOSS_NANOS = 1_500_000;

  // The first probe of a copy is long, to give the JIT time. It may lose a fixed amount, plus a
  // quarter of the time that it has run.
  private static final long FIRST_PROBE_NANOS = 300_000_000;
  private static final long FIRST_PROBE_LOSS_NANOS = 25_000_000;

  private static final long SHORTEST_ROUND_NANOS = 8_000_000;
  private static final long LONGEST_EPISODE_NANOS = 32_000_000;
  private static final long LONGEST_REST_NANOS = 400_000_000;
  private static final int REST_FACTOR_FOR_LONG_PROBES = 40;
  private static final int LEAST_REST_FACTOR = 4;
  private static final int MOST_REST_FACTOR = 96;

  /** Once sequential probes have become this rare, they can afford to be long. */
  private static final int REST_FACTOR_FOR_REFILL = 32;

  /** Parallel runs win only if they are at least this much faster. */
  private static final double LEAST_SPEED_UP = 1.04;

  /** A loop that is shorter than this is over before other threads could help. */
  private static final double SHORTEST_BUFFERED_NANOS = 30_000;

  private static final double SHORTEST_IN_PLACE_NANOS = 8_000;

  /** A probe of long iterations loses much even when cut short, so it cannot be retried at once. */
  private static final int REST_FACTOR_WHILE_COLD = 10;

  // After a probe of cold code, the next waits this many times as long as it lost, up to a limit.
  // This wait is by the clock, since the JIT also works while the program runs other code.
  private static final int WAIT_FACTOR_FOR_JIT = 8;
  private static final long LONGEST_WAIT_FOR_JIT_NANOS = 200_000_000;

  /** While the JIT counts calls, slices are this many times shorter. */
  private static final int WARM_UP_SLICES = 8;

  private static final int UNTIMED_CALLS = 128;

  private final LongSupplier clock;
  private final Meter sequential = new Meter(SEQUENTIAL_SAMPLE_NANOS);
  private final Meter parallel = new Meter(PARALLEL_SAMPLE_NANOS);
  private WarmUp warmUp = new WarmUp();
  private boolean parallelWins;
  private boolean probing;
  private boolean hasProbed;

  /** How much longer the faster way runs before the next probe. */
  private long restNanos;

  /** The clock's reading before which no parallel probe begins. */
  private long jitWaitEnd;

  /** How much of this probe has passed with no worker on a core. */
  private long starvedNanos;

  private int restFactor = LEAST_REST_FACTOR;

  /**
   * Nanoseconds per iteration of the faster of the last two slices, since one may have been
   * interrupted; or NaN. Written under the lock; volatile.
   */
  private volatile double latestCost = Double.NaN;

  /** As of the last comparison. Written under the lock; volatile. */
  private volatile float recentSpeedUp = Float.NaN;

  /** Whether the body's writes are buffered. Any caller, unsynchronised: a hint. */
  private boolean buffers;

  /** Any caller, unsynchronised: a lost count only moves the next timing. */
  private int shortCalls;

  /**
   * @param buffers whether the body's writes are buffered when it runs ahead, which takes longer to
   *     set up
   */
  public Governor(boolean buffers) {
    this(buffers, new SystemClock());
  }

  Governor(boolean buffers, LongSupplier clock) {
    this.buffers = buffers;
    this.clock = clock;
    this.jitWaitEnd = clock.getAsLong();
  }

  public boolean usesBuffers() {
    return buffers;
  }

  /**
   * Says whether the next episode buffers its writes. A plain body can have episodes of both kinds.
   */
  public void useBuffers(boolean now) {
    if (buffers != now) {
      buffers = now;
    }
  }

  /** Nanoseconds per iteration in order, or NaN. Takes no lock. */
  public double sequentialCost() {
    return latestCost;
  }

  /** How much faster parallel runs were when last compared; NaN unless they won. Takes no lock. */
  public float recentSpeedUp() {
    return recentSpeedUp;
  }

  /** Whether this many iterations are too few to share. Takes no lock. */
  public boolean isShort(long iterations) {
    return iterations * latestCost < (buffers ? SHORTEST_BUFFERED_NANOS : SHORTEST_IN_PLACE_NANOS);
  }

  /** Whether a short call should be timed anyway, in case the body's speed has changed. */
  public boolean isDueForTiming() {
    return (++shortCalls & (UNTIMED_CALLS - 1)) == 0;
  }

  public synchronized boolean wantsParallel() {
    return parallelWins != probing;
  }

  public synchronized boolean parallelWins() {
    return parallelWins;
  }

  /** Whether the code that runs ahead can be taken to be compiled. */
  public synchronized boolean isWarm() {
    return parallelWins && warmUp.isOver();
  }

  /** Whether both ways have been timed, after the JIT has had time to compile them. */
  public synchronized boolean hasCompared() {
    return warmUp.isOver();
  }

  /** About how many nanoseconds one thread takes for an iteration, or NaN. */
  public synchronized double cost(int threads) {
    if (Double.isNaN(latestCost)) {
      return parallel.latest;
    }
    if (!warmUp.isOver() && parallel.latest > latestCost) {
      return parallel.latest;
    }
    // While parallel runs win, the sequential timing may be old, or of code not yet compiled.
    return parallel.latest * threads < latestCost ? parallel.latest * threads : latestCost;
  }

  /**
   * For a probe of long iterations, about how many nanoseconds one takes in order. Otherwise
   * infinite: an episode then need not be cut short.
   */
  public synchronized double costToBeat() {
    return hasLongIterations() && !parallelWins ? sequential.worstCost() : Double.POSITIVE_INFINITY;
  }

  /** Whether one iteration takes longer than a slice should. Takes no lock. */
  public boolean hasLongIterations() {
    return latestCost > SEQUENTIAL_SAMPLE_NANOS;
  }

  /** How many iterations make a sequential slice: enough to time, too few to delay a decision. */
  public synchronized long sliceSize() {
    long nanos = SEQUENTIAL_SAMPLE_NANOS / (buffers && !warmUp.isOver() ? WARM_UP_SLICES : 1);
    return Double.isNaN(latestCost) ? 1 : (long) (nanos / latestCost) + 1;
  }

  public synchronized long episodeNanos() {
    // Work in place is never lost, and a call that is cut in two moves data between caches.
    long shortest = buffers && !isWarmingCopy() ? PARALLEL_SAMPLE_NANOS : SHORTEST_ROUND_NANOS;
    return probing ? shortest : Math.clamp(restNanos, shortest, LONGEST_EPISODE_NANOS);
  }

  /** Counts calls of the code that runs ahead, as {@link WarmUp#weigh} weighs them. */
  public synchronized void ranAhead(long weight) {
    warmUp.ranAhead(weight);
  }

  /** Counts an episode in which the workers hardly ran. */
  public synchronized void ranStarved(long nanos) {
    starvedNanos += nanos;
  }

  /** Gives a new copy a probe soon, and time to be compiled. */
  public synchronized void restartWarmUp() {
    warmUp = new WarmUp();
    restFactor = LEAST_REST_FACTOR;
    restNanos = parallelWins ? restNanos : 0;
  }

  /** Counts an episode that was all of its call. */
  public synchronized void ranWholeCall(long nanos) {
    warmUp.ranWholeCall(nanos);
  }

  /**
   * Counts a slice or an episode. Returns whether that ended a probe with the decision to run
   * sequentially.
   */
  public synchronized boolean record(boolean inParallel, long iterations, long nanos) {
    Meter meter = inParallel ? parallel : sequential;
    double previous = meter.latest;
    boolean sampled = meter.add(iterations, nanos);
    if (inParallel) {
      warmUp.ranInParallel(nanos);
    } else {
      latestCost = previous < meter.latest ? previous : meter.latest;
    }
    if (!sampled) {
      return false;
    }
    if (inParallel == parallelWins) {
      restNanos -= meter.lastSampleNanos;
      if (!probing && isProbeDue()) {
        probing = true;
        starvedNanos = 0;
        (inParallel ? sequential : parallel).restart();
      }
    } else if (probing) {
      judge(meter);
      return !probing && !parallelWins;
    }
    return false;
  }

  private boolean isProbeDue() {
    return parallelWins
        ? restNanos <= 0 || parallel.cost() > sequential.cost()
        : restNanos <= 0 && clock.getAsLong() - jitWaitEnd >= 0;
  }

  /** Whether a parallel probe that has not won should go on. */
  private boolean mayGoOn(long nanos, double lost) {
    return isWarmingCopy()
        ? nanos < FIRST_PROBE_NANOS && lost < FIRST_PROBE_LOSS_NANOS + nanos / 4.0
        : nanos < LONGEST_PROBE_NANOS
            && lost < MOST_PROBE_LOSS_NANOS + Math.min(starvedNanos, 2 * MOST_PROBE_LOSS_NANOS);
  }

  /**
   * Whether a sequential probe that has not won should go on. At first it finds the loop's data in
   * the other cores' caches, and can be twice as slow as the plain loop would be.
   */
  private static boolean mayRefillCaches(long nanos, double lost) {
    return nanos < LONGEST_PROBE_NANOS / 2 && lost < MOST_PROBE_LOSS_NANOS / 2.0;
  }

  private boolean isWarmingCopy() {
    return buffers && !hasProbed && !hasLongIterations();
  }

  private void judge(Meter probed) {
    boolean wins = parallel.cost() * LEAST_SPEED_UP < sequential.cost();
    double atBest = probed.sampledIterations * Math.min(parallel.cost(), sequential.cost());
    double lost = probed.sampledNanos - atBest;
    if (!wins && !parallelWins && mayGoOn(probed.sampledNanos, lost)) {
      return;
    }
    if (wins
        && parallelWins
        && restFactor >= REST_FACTOR_FOR_REFILL
        && mayRefillCaches(probed.sampledNanos, lost)) {
      return;
    }
    restFactor =
        wins == parallelWins ? Math.min(2 * restFactor, MOST_REST_FACTOR) : LEAST_REST_FACTOR;
    parallelWins = wins;
    recentSpeedUp = wins ? (float) (sequential.cost() / parallel.cost()) : Float.NaN;
    probing = false;
    hasProbed = true;
    if (!wins && !(warmUp.isOver() && warmUp.isOverForScheduler())) {
      restFactor = LEAST_REST_FACTOR;
      double pause =
          Math.max((double) probed.sampledNanos, warmUp.isOver() ? 0 : restFactor * lost);
      restNanos = (long) Math.min(pause, LONGEST_EPISODE_NANOS);
      if (!warmUp.isOver()) {
        double wait = Math.min(WAIT_FACTOR_FOR_JIT * lost, LONGEST_WAIT_FOR_JIT_NANOS);
        jitWaitEnd = clock.getAsLong() + (long) wait;
      }
      if (hasLongIterations()) {
        // What the probe lost beyond this lag was spent on loading and compiling, and will not be
        // lost again.
        double recurring = Math.min(lost, MOST_LAG * latestCost);
        restNanos = Math.max(restNanos, (long) (REST_FACTOR_WHILE_COLD * recurring));
      }
      return;
    }
    // Even a probe that seems free disturbs caches and wakes or idles threads.
    double lossNanos = Math.max(lost, Math.min(probed.sampledNanos / 4.0, MOST_PROBE_LOSS_NANOS));
    lossNanos = wins ? Math.max(lossNanos, LEAST_PROBE_LOSS_NANOS) : lossNanos;
    double longest = Math.max(LONGEST_REST_NANOS, REST_FACTOR_FOR_LONG_PROBES * lossNanos);
    restNanos = (long) Math.min(restFactor * lossNanos, longest);
  }

  /** A method reference would be slow to link. */
  private static final class SystemClock implements LongSupplier {
    @Override
    public long getAsLong() {
      return System.nanoTime();
    }
  }
}
