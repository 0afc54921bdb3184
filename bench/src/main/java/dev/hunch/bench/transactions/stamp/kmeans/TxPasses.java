package dev.hunch.bench.transactions.stamp.kmeans;

import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.bench.transactions.stamp.PhasedThread;
import java.lang.foreign.Arena;

/**
 * The transactional version: a block for each point, and one for each thread's count of moves. As
 * in STAMP, they read a sum and then write it. ReduxSTM's variant reduces, and never conflicts.
 */
final class TxPasses {
  private final Hunch hunch;
  private final int threads;
  private final boolean reduces;
  private final DoubleArray sums;
  private final IntArray moved;

  TxPasses(Hunch hunch, int threads, Arena arena, int mostClusters, int features, boolean reduces) {
    this.hunch = hunch;
    this.threads = threads;
    this.reduces = reduces;
    sums = DoubleArray.allocate(arena, (long) mostClusters * Clustering.rowLength(features));
    moved = IntArray.allocate(arena, 1);
  }

  void converge(Clustering clustering) {
    int points = clustering.points.length;
    PhasedThread.run(
        threads,
        thread -> {
          while (!clustering.isSettled()) {
            pass(clustering, thread.from(points), thread.to(points));
            thread.runOnOneThread(() -> endPass(clustering));
          }
        });
  }

  private void pass(Clustering clustering, int from, int to) {
    int movedHere = 0;
    for (int p = from; p < to; p++) {
      movedHere += clustering.assign(p) ? 1 : 0;
      int row = clustering.membership[p] * clustering.rowLength;
      if (reduces) {
        joinByReducing(sums, row, clustering.points[p]);
      } else {
        join(sums, row, clustering.points[p]);
      }
    }
    int share = movedHere;
    if (reduces) {
      hunch.atomically(tx -> moved.add(tx, 0, share));
    } else {
      hunch.atomically(tx -> moved.set(tx, 0, moved.get(tx, 0) + share));
    }
  }

  private void join(DoubleArray rows, long row, float[] point) {
    hunch.atomically(
        tx -> {
          for (int f = 0; f < point.length; f++) {
            rows.set(tx, row + f, rows.get(tx, row + f) + point[f]);
          }
          rows.set(tx, row + point.length, rows.get(tx, row + point.length) + 1);
        });
  }

  private void joinByReducing(DoubleArray rows, long row, float[] point) {
    hunch.atomically(
        tx -> {
          for (int f = 0; f < point.length; f++) {
            rows.add(tx, row + f, point[f]);
          }
          rows.add(tx, row + point.length, 1);
        });
  }

  private void endPass(Clustering clustering) {
    clustering.endPass(sums.toArray(), moved.get(0));
    sums.fill(0);
    moved.set(0, 0);
  }
}
