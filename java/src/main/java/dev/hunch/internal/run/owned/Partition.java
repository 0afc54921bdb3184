package dev.hunch.internal.run.owned;

import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.buffer.chunk.Copy;
import dev.hunch.internal.buffer.chunk.LogFormat;
import dev.hunch.internal.buffer.chunk.Ownable;
import dev.hunch.internal.buffer.chunk.OwnedRun;
import dev.hunch.internal.memory.Longs;
import dev.hunch.internal.predict.Ownership;
import dev.hunch.internal.run.Round;
import java.util.Objects;

/**
 * One run of blocks in a round. It belongs to the thread that has taken it until that counts it as
 * ended in its job, which publishes it. From then on it does not change.
 */
final class Partition implements ChunkRun.Monitor {
  /** A log gets room for this many times what the samples say, as it cannot grow in a strip. */
  private static final int ROOM = 4;

  final OwnedRun run;

  /** The first iteration that it has not run, counted from the start of the round. */
  int next;

  long endNanos;

  private final OwnedJob job;
  private final Layout layout;
  private final int number;

  /** Cuts the log into stretches: for each, its end in the high half, and who is to replay it. */
  private final Longs routes = new Longs();

  // The last stretch, which is not in the list yet.
  private int routed;
  private int owner = Ownership.NO_ONE;

  Partition(OwnedJob job, int number, OwnedRun run) {
    this.job = job;
    this.layout = job.layout;
    this.number = number;
    this.run = run;
    this.next = layout.startOf(number);
  }

  /** Returns whether it has come to its end, or to that of the loop. */
  boolean runAll() {
    run.begin(job.copies.inner, job.fixed, job.strip, this);
    for (Ownable memory : job.copies.memories) {
      Ownership ownership = Objects.requireNonNull(layout.ownerships[memory.fixed()]);
      if (!run.own(memory, ownership.startOf(number), ownership.endOf(number))) {
        return false;
      }
    }
    for (int block = layout.cuts[number]; block < layout.cuts[number + 1]; block++) {
      while (next < layout.starts[block + 1] && !run.isStopped()) {
        int count = Math.min(job.strip, layout.starts[block + 1] - next);
        if (isAbandoned() || !runStrip(count, layout.edges.get(block))) {
          return false;
        }
      }
    }
    routes.add((long) routed << Integer.SIZE | Integer.toUnsignedLong(owner));
    return true;
  }

  private boolean runStrip(int count, boolean isEdge) {
    Round round = job.round;
    Copy copy = isEdge ? job.copies.edge : job.copies.inner;
    run.reserve((long) (ROOM * layout.words * count), (long) (ROOM * layout.references * count));
    int ran =
        run.run(copy, round.body(), round.items, round.from + next, round.from + next + count);
    if (ran < 0 || (isEdge && !routeEdge())) {
      return false;
    }
    route(run.logEnd(), Ownership.NO_ONE);
    next += ran;
    return true;
  }

  /** Returns false for a cell of a later partition, which may have been written out of order. */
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
    return !isAbandoned() && (number == 0 || !mustBeSure);
  }

  @Override
  public boolean isAbandoned() {
    return job.kept() <= number;
  }
}
