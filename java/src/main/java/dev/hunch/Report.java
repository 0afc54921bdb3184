package dev.hunch;

import dev.hunch.internal.report.Explanation;
import dev.hunch.internal.report.RunStats;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/** What happened in one call of a loop. Immutable and thread-safe. */
public final class Report {
  private final RunStats stats;

  Report(RunStats stats) {
    this.stats = stats;
  }

  /** How many iterations took effect. A region counts as one, plus one for each {@code inOrder}. */
  public long iterations() {
    return stats.iterations;
  }

  /** How many of them ran ahead of order and were kept. */
  public long speculativeIterations() {
    return stats.speculativeIterations;
  }

  /** How many times work that ran ahead was thrown away and done again. */
  public long squashes() {
    return stats.squashes;
  }

  /**
   * The memory that the loop's buffers held, over all threads; 0 if it used none. Buffers are kept
   * from loop to loop, so this includes any growth that earlier loops caused.
   */
  public long bufferBytes() {
    return stats.bufferBytes;
  }

  /**
   * Whether an iteration ended the loop, by returning {@code false} or {@link Tx#stopAfterThis}.
   */
  public boolean stoppedEarly() {
    return stats.stoppedEarly;
  }

  /**
   * How long the loop or region ran.
   *
   * @return empty for a loop inside another body, and for most calls of a loop that is known to
   *     take only microseconds, which reading the clock would slow
   */
  public OptionalLong elapsedNanos() {
    return stats.elapsedNanos == RunStats.UNTIMED
        ? OptionalLong.empty()
        : OptionalLong.of(stats.elapsedNanos);
  }

  /**
   * What this call would have taken in order, over {@link #elapsedNanos}. Iterations that ran in
   * order count as they were timed, and the others at the pace of this body's latest sequential
   * runs. So it is rough where iterations differ much in cost, and while the JIT is at work. It is
   * never above the number of threads for a loop.
   *
   * @return empty if the call was not timed, or there is no sequential timing to compare it with.
   *     As a rule there is none under {@code hunch.governor=off} or {@code hunch.check=on}, or when
   *     {@link Hunch#forRangeUnordered} uses several threads.
   */
  public OptionalDouble speedUp() {
    double speedUp = stats.speedUp();
    return Double.isNaN(speedUp) ? OptionalDouble.empty() : OptionalDouble.of(speedUp);
  }

  /**
   * The part of {@link #elapsedNanos} that was spent in parallel episodes, including the checks
   * before them. For the rest of it the caller ran in order. In a region, an episode lasts while
   * some block is forked. In {@link Hunch#forRangeUnordered} it is the whole call.
   */
  public long parallelNanos() {
    return stats.parallelNanos;
  }

  /**
   * The part of {@link #parallelNanos} that was spent on steps which only one thread can take at a
   * time: checks, validation, commits, and running wrong iterations again. More cores do not
   * shorten it. In {@link Hunch#forRangeUnordered} these steps are the blocks that run alone.
   */
  public long serialNanos() {
    return stats.serialNanos;
  }

  /**
   * How many chunks of an ordered loop took effect in a hardware transaction, which they try under
   * {@code hunch.htm=body}. {@link AtomicStats} counts those of atomic blocks.
   */
  public long hardwareCommits() {
    return stats.detailsOrNone().hardwareCommits;
  }

  /**
   * The transactions of such chunks that aborted, by cause.
   *
   * @return empty if none was tried; otherwise the keys are {@code conflict}, {@code capacity},
   *     {@code order}, {@code other} and {@code unsupported}
   */
  public Map<String, Long> hardwareAborts() {
    return stats.detailsOrNone().hardwareAborts();
  }

  /** What limited the loop's speed, in words meant for people; they may change. */
  public String reason() {
    return Explanation.reason(stats);
  }

  /**
   * The answer to "is my loop faster, and if not, why?", in several lines whose words may change.
   * The first is the verdict, such as "1.7 times the plain loop". Then come the limit and what to
   * try, the times, and the source lines of the commonest barriers and conflicts. For a body with a
   * {@link Tx} it says whether the body was specialised. Where only Hunch arrays are tracked, it
   * also says how each was treated, over all calls of the body.
   */
  public String explain() {
    return Explanation.inFull(stats);
  }

  /** The counts and the {@link #reason}, on one line. */
  @Override
  public String toString() {
    return Explanation.summary(stats);
  }
}
