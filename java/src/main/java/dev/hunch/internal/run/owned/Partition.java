package dev.hunch.internal.run.owned;

import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.buffer.chunk.Copy;
import dev.hunch.internal.buffer.chunk.LogFormat;
import dev.hunch.internal.buffer.chunk.Ownable;
import dev.hunch.internal.buffer.chunk.OwnedRun;
import dev.hunch.internal.buffer.chunk.Spills;
import dev.hunch.internal.memory.Longs;
import dev.hunch.internal.run.Round;
import dev.hunch.internal.tuning.ranges.Layout;
import dev.hunch.internal.tuning.ranges.Ownership;

/**
 * Runs one thread's consecutive tiles of a round. It belongs to the thread that has taken it, until
 * that thread counts it as ended in the job, which publishes it. After that only a restore changes
 * it.
 */
final class Partition implements ChunkRun.Monitor {
  /** A log gets room for this many times what the samples say, as it cannot grow in a strip. */
  private static final int LOG_HEADROOM = 4;

  // Cold code may take this many times as long as the loop in order, plus the grace period.
  private static final double MOST_LAG = 4;
  private static final double GRACE_NANOS = 1_500_000;

  final OwnedRun run;

  /** The first iteration that it has not run, counted from the start of the round. */
  int next;

  long endNanos;

  /** Whether it failed for want of room in the buffers. Written by the thread that restores it. */
  boolean lackedRoom;

  private final OwnedJob job;
  private final Layout layout;
  private final int number;

  /**
   * The writes that its finished strips have logged for the previous partition. Written by its own
   * thread; volatile for that partition's thread.
   */
  private volatile Spills spills = Spills.NONE;

  /** How much of the next partition's spills it has replayed. */
  private Spills absorbed = Spills.NONE;

  /**
   * Cuts the log into parts. Each entry has a part's end in the high half, and the partition that
   * must replay the part in the low half.
   */
  private final Longs routes = new Longs();

  /** One past the last iteration that may have written anything. */
  private int begun;

  /**
   * How many polls it has passed. A {@link #retrace} passes as many, and so stops at the same
   * point.
   */
  private long polls;

  private boolean isRetracing;

  // The end and the owner of the log's last part, which is not in the routes yet.
  private int routed;
  private int owner = Ownership.NO_ONE;

  Partition(OwnedJob job, int number, OwnedRun run) {
    this.job = job;
    this.layout = job.layout;
    this.number = number;
    this.run = run;
    this.next = layout.startOf(number);
    this.begun = next;
  }

  /** Runs the partition, perhaps not to its end, and returns whether what has run can be kept. */
  boolean runAll() {
    run.begin(job.copies.inner, job.fixed, job.strip, this);
    for (Ownable memory : job.copies.memories) {
      Ownership ownership = layout.ownershipOf(memory);
      if (!run.own(memory, ownership.startOf(number), ownership.endOf(number))) {
        return false;
      }
      if (number > 0) {
        run.follow(memory, ownership.startOf(number - 1), ownership.endOf(number - 1));
      }
    }
    if (job.copies.alwaysMarks()) {
      run.markAll(false);
    }
    long began = System.nanoTime();
    int strip = job.mayBeCold() ? 1 : job.strip;
    for (int tile = layout.cuts[number]; !isComplete() && !run.isStopped() && !lags(began); ) {
      int count = Math.min(strip, layout.starts[tile + 1] - next);
      if (isAbandoned() || !runStrip(count, layout.edges.get(tile))) {
        return false;
      }
      tile += next == layout.starts[tile + 1] ? 1 : 0;
      strip = Math.min(2 * strip, job.strip);
    }
    routes.add((long) routed << Integer.SIZE | Integer.toUnsignedLong(owner));
    return true;
  }

  /** Once it is complete: replays what the next partition has spilled so far. */
  void absorb(Partition following) {
    int start = absorbed.end();
    absorbed = following.spills;
    run.replay(job.copies.edge, absorbed, start);
  }

  boolean hasAbsorbed() {
    return absorbed.end() > 0;
  }

  boolean isComplete() {
    return next == layout.startOf(number + 1);
  }

  /**
   * Whether its code is so slow that it cannot have been compiled yet. The partition then stops,
   * and leaves the core to the JIT.
   */
  private boolean lags(long began) {
    int done = next - layout.startOf(number);
    if (!job.mayBeCold() || done == 0) {
      return false;
    }
    double expected = job.costToBeat * done;
    // A worker's cold code costs nothing for as long as the caller has work of its own.
    return (number == 0 || job.hasCallerEnded)
        && System.nanoTime() - began
            > GRACE_NANOS + (number == 0 ? MOST_LAG : MOST_LAG / 2) * expected;
  }

  private boolean runStrip(int count, boolean isEdge) {
    long words = (long) (LOG_HEADROOM * layout.words * count);
    run.reserve(words, isEdge ? words : 0, (long) (LOG_HEADROOM * layout.references * count));
    next += run(isEdge ? job.copies.edge : job.copies.inner, next, count);
    begun = next + (run.hasFailed() ? 1 : 0);
    if (run.hasFailed() || run.hasReadUnowned() || (isEdge && !routeEdge())) {
      return false;
    }
    route(run.logEnd(), Ownership.NO_ONE);
    if (isEdge) {
      spills = run.spills();
    }
    return true;
  }

  private int run(Copy copy, int first, int count) {
    Round round = job.round;
    return run.run(copy, round.body(), round.items, round.from + first, round.from + first + count);
  }

  /** Undoes all that it has written. Memory that no one owns must be as it was when it ran. */
  void restore() {
    lackedRoom = run.lacksRoom();
    if (begun == layout.startOf(number)) {
      return;
    }
    if (!job.copies.alwaysMarks()) {
      try {
        retrace();
      } catch (VirtualMachineError full) {
        run.markAll(true);
      }
      run.mark(job.copies.edge, absorbed);
    }
    run.restore();
  }

  /**
   * Marks what it has written, by running the same iterations again in the copy that marks. They
   * read nothing that they write, so they find the same cells. Marking in the first run would slow
   * the inner copy by a sixth. If this run lacks room or stack, the whole range is marked.
   */
  private void retrace() {
    isRetracing = true;
    int spillRoom = run.spills().end();
    run.begin(job.copies.edge, job.fixed, job.strip, this);
    run.markAll(false);
    for (Ownable memory : job.copies.memories) {
      // Nothing may be spilled, as the partition before may be reading those entries.
      run.follow(memory, 0, 0);
    }
    // The writes that were spilled go to the main log in this run, so it needs room for them.
    long words = (long) (LOG_HEADROOM * layout.words * job.strip) + spillRoom;
    int first = layout.startOf(number);
    while (first < begun && !run.hasFailed() && !run.isStopped()) {
      run.dropLog();
      run.reserve(words, 0, 0);
      first += run(job.copies.edge, first, Math.min(job.strip, begun - first));
    }
    if (first < next || run.lacksRoom() || run.ranOutOfResources()) {
      run.markAll(true);
    }
  }

  /**
   * Finds the owner of each logged write that was not spilled. Returns false for a cell of a later
   * partition, which may have been written out of order.
   */
  private boolean routeEdge() {
    long[] log = run.log();
    int end = run.logEnd();
    LogFormat format = job.copies.edge.format();
    for (int at = routed, likely = owner; at < end; at = routed) {
      Destination destination = job.destinations[LogFormat.siteAt(log, at)];
      int to = Ownership.NO_ONE;
      if (destination != null) {
        long unit = destination.memory().unitOf(format.whereAt(log, at), destination.address());
        to = destination.ownership().ownerOf(unit, likely);
        if (to >= number || unit < 0 || unit >= destination.length()) {
          return false;
        }
        likely = to;
      }
      route(at + format.lengthAt(log, at), to);
    }
    return true;
  }

  private void route(int end, int to) {
    if (to != owner && end > routed) {
      routes.add((long) routed << Integer.SIZE | Integer.toUnsignedLong(owner));
      owner = to;
    }
    routed = end;
  }

  /** Makes the writes that it has logged in the ranges of one partition, or in no one's. */
  void replayFor(int partition) {
    for (int i = 0, start = 0; i < routes.size(); i++) {
      int end = (int) (routes.get(i) >>> Integer.SIZE);
      if ((int) routes.get(i) == partition && end > start) {
        run.replay(job.copies.edge, start, end);
      }
      start = end;
    }
  }

  @Override
  public boolean isViable(boolean mustBeSure) {
    if (isRetracing) {
      return polls-- > 0;
    }
    boolean isViable = !isAbandoned() && !run.hasReadUnowned() && (number == 0 || !mustBeSure);
    polls += isViable ? 1 : 0;
    return isViable;
  }

  @Override
  public boolean isAbandoned() {
    return !isRetracing && job.keepable() <= number;
  }
}
