package dev.hunch.internal.run.partition;

import dev.hunch.internal.engine.Progress;
import dev.hunch.internal.engine.Workspace;
import dev.hunch.internal.rewrite.footprint.TargetNode;
import dev.hunch.internal.run.Round;
import dev.hunch.internal.threads.Job;
import dev.hunch.internal.threads.SchedulerHook;
import dev.hunch.internal.threads.WorkerPool;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One parallel round of independent iterations. The object serves many rounds, one at a time.
 *
 * <p>The round is cut into {@link Pieces}, and each thread starts at the first piece of a partition
 * of its own, the same from call to call. It works upwards until it meets a piece that is taken,
 * and then takes what is left from the top. The caller's partition is the first, so until then it
 * runs its pieces in their turn, exactly as the plain loop would. Every other piece runs ahead.
 *
 * <p>If a piece throws or ends the loop, all threads stop. The pieces after the first unfinished
 * one are then restored, and the caller goes on from there by itself.
 */
final class Partitions extends Job {

  // The caller sets these before it opens the job, which publishes them.
  private final Round round;

  /** How many iterations a piece runs ahead between two reads of {@link #stopping}. */
  int strip;

  /** What pieces must save before they run ahead; null if no iteration can throw or stop. */
  @Nullable List<TargetNode> written;

  final Pieces pieces;

  private final int threads;
  private final SchedulerHook hook;

  /** For each piece, the last round in which a thread took it. Taken by compare-and-set. */
  private final AtomicIntegerArray taken = new AtomicIntegerArray(Pieces.MAX);

  /**
   * For each piece, the last round in which it ran to its end. Written by the piece's thread, and
   * published when that thread leaves the job.
   */
  private final int[] finished = new int[Pieces.MAX];

  /**
   * By rank. Each is used by the thread in that rank, and by the caller once that thread has left.
   */
  private final @Nullable UndoLog[] logs;

  /** The number of this round. Written by the caller before it opens the job. */
  private int number;

  /** Set by any thread whose piece has not run to its end; volatile. */
  private volatile boolean stopping;

  /** What a piece that ran ahead threw. Any thread; volatile. */
  private volatile @Nullable Throwable failure;

  /** Set by a caller that waits for a piece to run ahead; cleared by its thread. Volatile. */
  private volatile boolean isHeldBack;

  // The outcome, which only the caller touches.
  private int inTurn;
  private int kept;
  private boolean stopped;

  /** Made once, so that a round allocates nothing. */
  private final BooleanSupplier heldBack = new HeldBack();

  Partitions(Round round, int threads, SchedulerHook hook) {
    super(threads);
    this.round = round;
    this.threads = threads;
    this.hook = hook;
    this.pieces = new Pieces(threads);
    this.logs = new UndoLog[threads];
  }

  /** The log of a rank, on the memory of a workspace. */
  UndoLog logOf(int rank, Workspace workspace) {
    UndoLog log = logs[rank];
    if (log == null) {
      log = new UndoLog();
      logs[rank] = log;
    }
    log.use(workspace.savedCells(rank));
    return log;
  }

  void releaseWorkspace() {
    for (UndoLog log : logs) {
      if (log != null) {
        log.use(null);
      }
    }
  }

  /**
   * The caller's part. Afterwards memory is as the plain loop leaves it after {@link #kept}
   * iterations; or, if this throws, as the plain loop leaves it when it does.
   *
   * @param holdBack whether to wait for a worker, so that even a very short loop is shared
   */
  void run(WorkerPool workers, Progress progress, boolean holdBack) throws Throwable {
    if (holdBack) {
      isHeldBack = true;
    }
    open();
    try {
      workers.offer(this);
      if (holdBack) {
        workers.holdBack(this, heldBack);
      }
      runInTurn(progress);
    } catch (Throwable thrown) {
      stopping = true;
      throw thrown;
    } finally {
      workers.finish(this);
      settle();
    }
    Throwable thrown = failure;
    if (thrown != null && written == null) {
      // Nothing was saved, because the body cannot throw. The JVM or another thread has caused
      // this.
      throw thrown;
    }
  }

  private void open() {
    if (++number == 0) {
      for (int piece = 0; piece < Pieces.MAX; piece++) {
        taken.set(piece, 0);
        finished[piece] = 0;
      }
      number = 1;
    }
    stopping = false;
    failure = null;
    inTurn = 0;
    stopped = false;
    taken.setPlain(0, number);
    reopen();
  }

  private void runInTurn(Progress progress) throws Exception {
    int piece = 0;
    do {
      hook.reached(SchedulerHook.Step.BECOME_HEAD, piece);
      long ran = run(pieces.startOf(piece), pieces.startOf(piece + 1));
      inTurn += (int) Math.abs(ran);
      progress.advance(Math.abs(ran));
      if (ran < 0) {
        stopped = true;
        stopping = true;
        return;
      }
      finished[piece++] = number;
    } while (piece < pieces.count() && take(piece));
    runLeftovers(0);
  }

  @Override
  public void work(int rank) {
    for (int piece = pieces.firstOf(rank); piece < pieces.count() && take(piece); piece++) {
      runAhead(piece, rank);
    }
    runLeftovers(rank);
  }

  private void runLeftovers(int rank) {
    for (int piece = pieces.count() - 1; piece > 0 && !stopping; piece--) {
      if (take(piece)) {
        runAhead(piece, rank);
      }
    }
    close();
  }

  private final class HeldBack implements BooleanSupplier {
    @Override
    public boolean getAsBoolean() {
      return isHeldBack;
    }
  }

  private boolean take(int piece) {
    int last = taken.get(piece);
    return last != number && !stopping && taken.compareAndSet(piece, last, number);
  }

  private void runAhead(int piece, int rank) {
    if (tryAhead(piece, rank)) {
      finished[piece] = number;
    } else {
      stopping = true;
    }
    if (isHeldBack) {
      isHeldBack = false;
    }
  }

  /** Returns whether the piece ran to its end. */
  private boolean tryAhead(int piece, int rank) {
    try {
      hook.reached(SchedulerHook.Step.RUN_AHEAD, piece);
      if (written != null) {
        Objects.requireNonNull(logs[rank])
            .save(written, pieces.startOf(piece), pieces.startOf(piece + 1) - 1);
      }
      int next = pieces.startOf(piece);
      int end = pieces.startOf(piece + 1);
      for (long ran = 1; ran > 0 && !stopping; next += (int) ran) {
        ran = run(next, next + Math.min(strip, end - next));
        if (ran == end - next) {
          return true;
        }
      }
    } catch (Throwable perhapsNeverReached) {
      failure = perhapsNeverReached;
    }
    return false;
  }

  private long run(int start, int end) throws Exception {
    return round.runPlainly(round.from + start, round.from + end);
  }

  /** Once all threads have left: keeps the pieces up to the first unfinished one. */
  private void settle() {
    int piece = stopping ? 0 : pieces.count();
    while (piece < pieces.count() && finished[piece] == number) {
      piece++;
    }
    kept = stopped ? inTurn : pieces.startOf(piece);
    if (written == null) {
      return;
    }
    try {
      for (int rank = 0; piece < pieces.count() && rank < threads; rank++) {
        Objects.requireNonNull(logs[rank]).restore(written, pieces.startOf(piece));
      }
    } finally {
      // What stayed in a log would be restored into the memory of a later loop.
      for (UndoLog log : logs) {
        Objects.requireNonNull(log).clear();
      }
    }
  }

  /** How many iterations have taken effect. */
  int kept() {
    return kept;
  }

  /** How many of those ran before their turn. */
  int keptAhead() {
    return kept - inTurn;
  }

  /** Whether the last of them ended the loop. */
  boolean isStopped() {
    return stopped;
  }

  /** Drops the references to the user's objects. */
  void clear() {
    written = null;
    failure = null;
  }
}
