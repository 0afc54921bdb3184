package dev.hunch.bench.model;

import dev.hunch.internal.protocol.Scheduler;

/** A scheduler with one thread, which times the parts that the head lays out for others. */
final class Stopwatch implements Scheduler {
  private final int claimedIdle;

  long head;
  private long began;
  private long inParts;
  private long longestParts;
  private int tasks;
  private int mostParts;
  private int crowd = Integer.MAX_VALUE;

  /** The engine is told that {@code claimedIdle} threads wait for parts. */
  Stopwatch(int claimedIdle) {
    this.claimedIdle = claimedIdle;
  }

  void start() {
    inParts = 0;
    longestParts = 0;
    tasks = 0;
    mostParts = 0;
    began = System.nanoTime();
  }

  Effort stop() {
    return new Effort(System.nanoTime() - began, inParts, longestParts, tasks, mostParts);
  }

  /** The fewest idle threads that the engine has had a use for. */
  int crowd() {
    return crowd;
  }

  @Override
  public boolean share(Task task, int parts) {
    boolean wanted = true;
    long longest = 0;
    for (int part = 0; part < parts && wanted; part++) {
      long start = System.nanoTime();
      wanted = task.run(part);
      long nanos = System.nanoTime() - start;
      inParts += nanos;
      longest = Math.max(longest, nanos);
    }
    longestParts += longest;
    tasks++;
    mostParts = Math.max(mostParts, parts);
    return wanted;
  }

  @Override
  public int idleThreads(long chunk, int fewest) {
    crowd = Math.min(crowd, fewest);
    return claimedIdle < fewest ? 0 : claimedIdle;
  }

  @Override
  public long head() {
    return head;
  }

  @Override
  public int threads() {
    return 1;
  }

  @Override
  public int width() {
    return Tracer.REACH + 1;
  }

  @Override
  public int idle(int rounds) {
    throw new IllegalStateException("there is no other thread to wait for");
  }

  @Override
  public void requireHeadroom() {}
}
