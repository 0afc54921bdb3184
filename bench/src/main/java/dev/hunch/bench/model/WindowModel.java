package dev.hunch.bench.model;

import java.util.List;

/**
 * A model of the engine's sliding window, for one call of a loop.
 *
 * <p>The thread that retires a chunk goes on with the next, if that has been left in its slot or
 * not been claimed. If it is still running ahead, its own thread takes over at the end of a strip.
 * All other threads claim the next chunk that fits in the window, or are idle and help the head.
 */
final class WindowModel {
  static final int SLOTS_PER_THREAD = 2;

  /** A chunk looks this many times whether it has become the head. */
  private static final int STRIPS = 8;

  private final List<Chunk> chunks;
  private final int slots;
  private final double handOff;
  private final Timeline timeline = new Timeline();

  /** When each thread but the head's has finished its chunk. */
  private final double[] freeAt;

  // For each chunk.
  private final double[] claimedAt;
  private final int[] thread;
  private final boolean[] prepared;
  private final double[] retiredAt;

  private int unclaimed;
  private double now;

  private WindowModel(List<Chunk> chunks, int cores, double handOff) {
    this.chunks = chunks;
    this.slots = cores * SLOTS_PER_THREAD;
    this.handOff = handOff;
    this.freeAt = new double[cores - 1];
    this.claimedAt = new double[chunks.size()];
    this.thread = new int[chunks.size()];
    this.prepared = new boolean[chunks.size()];
    this.retiredAt = new double[chunks.size()];
  }

  /** Takes two cores or more. */
  static Timeline simulate(List<Chunk> chunks, int cores, double handOff) {
    WindowModel model = new WindowModel(chunks, cores, handOff);
    for (int head = 0; head < chunks.size(); head++) {
      model.retire(head);
    }
    return model.timeline;
  }

  private void retire(int head) {
    Chunk chunk = chunks.get(head);
    if (head == unclaimed) {
      unclaimed++;
      spend(Limit.HEAD, handOff + chunk.inPlace);
      timeline.keep(chunk.inPlace);
    } else {
      double share = promote(head);
      spend(Limit.HEAD, handOff);
      claimUntilNow(head);
      finish(head, share);
    }
    claimUntilNow(head);
    retiredAt[head] = now;
  }

  /** Waits for a chunk that is still running to notice, and returns the share that ran ahead. */
  private double promote(int head) {
    double ahead = aheadTime(head);
    double done = (now - claimedAt[head]) / ahead;
    if (now >= claimedAt[head] + ahead + preparationTime(head)) {
      return 1;
    }
    // A chunk that has begun to prepare its commit sees that through, and no other begins to.
    prepared[head] &= done >= 1;
    double share = Math.clamp(Math.ceil(done * STRIPS), 1, STRIPS) / STRIPS;
    // Its thread becomes the head's, and the one that was is free.
    freeAt[thread[head]] = now;
    spend(Limit.HEAD, (share - done) * ahead + preparationTime(head));
    return share;
  }

  private void finish(int head, double share) {
    Chunk chunk = chunks.get(head);
    int idle = freeThreads(now);
    if (chunk.needsHead()) {
      spend(Limit.HEAD, chunk.inPlace);
      timeline.keep(chunk.inPlace);
    } else if (chunk.distance <= head && retiredAt[head - chunk.distance] > claimedAt[head]) {
      spend(Limit.SQUASHES, share * chunk.validation.nanos(idle, handOff) + chunk.inPlace);
      timeline.keep(chunk.inPlace);
    } else {
      Effort commit = prepared[head] ? chunk.preparedCommit : chunk.commit;
      double rest = (1 - share) * chunk.inPlace;
      spend(
          Limit.COMMIT,
          share * (chunk.validation.nanos(idle, handOff) + commit.nanos(idle, handOff)));
      spend(Limit.HEAD, rest);
      timeline.keep(share * (chunk.ahead + chunk.validation.total() + chunk.commit.total()) + rest);
    }
  }

  /** Catches up with the claims that other threads have made while {@code head} was the head. */
  private void claimUntilNow(int head) {
    for (int end = Math.min(chunks.size(), head + slots); unclaimed < end; unclaimed++) {
      int first = firstFree();
      double at = Math.max(freeAt[first], unclaimed < slots ? 0 : retiredAt[unclaimed - slots]);
      if (at >= now) {
        return;
      }
      claimedAt[unclaimed] = at;
      thread[unclaimed] = first;
      // The engine counts idle threads when the chunk ends, which in a steady state is the same.
      prepared[unclaimed] =
          unclaimed - head > freeAt.length
              && chunks.get(unclaimed).prepares(freeThreads(at) - (end - unclaimed));
      freeAt[first] = at + aheadTime(unclaimed) + preparationTime(unclaimed);
    }
  }

  private double preparationTime(int index) {
    return prepared[index] ? chunks.get(index).preparation : 0;
  }

  private double aheadTime(int index) {
    Chunk chunk = chunks.get(index);
    return chunk.needsHead() ? chunk.inPlace : chunk.ahead;
  }

  private int firstFree() {
    int first = 0;
    for (int other = 1; other < freeAt.length; other++) {
      first = freeAt[other] < freeAt[first] ? other : first;
    }
    return first;
  }

  private int freeThreads(double time) {
    int free = 0;
    for (double at : freeAt) {
      free += at <= time ? 1 : 0;
    }
    return free;
  }

  private void spend(Limit cause, double nanos) {
    timeline.spend(cause, nanos);
    now += nanos;
  }
}
