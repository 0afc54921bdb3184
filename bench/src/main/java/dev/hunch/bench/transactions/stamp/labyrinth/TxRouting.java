package dev.hunch.bench.transactions.stamp.labyrinth;

import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.Scratch;
import dev.hunch.Tx;
import dev.hunch.bench.transactions.Threads;
import dev.hunch.bench.transactions.stamp.Application.Run;
import java.lang.foreign.Arena;
import java.util.concurrent.atomic.LongAdder;

/**
 * The transactional version. One block takes a pair. Another copies the grid with untracked reads,
 * searches the copy, and then reads with tracking only the cells on which its result depends.
 */
final class TxRouting implements Run {
  private sealed interface Result {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Routed(int[] path) implements Result {}

  private enum Failure implements Result {
    NO_PATH,
    STALE_COPY
  }

  private final Routes routes;
  private final Hunch hunch;
  private final int threads;
  private final Scratch<Router> routers;
  private final IntArray grid;
  private final IntArray pairsTaken;

  /** Added to by any thread, and read after all have ended. */
  private final LongAdder staleCopies = new LongAdder();

  TxRouting(Routes routes, Router.Costs costs, Hunch hunch, int threads, Arena arena) {
    this.routes = routes;
    this.hunch = hunch;
    this.threads = threads;
    routers = Scratch.of(() -> new Router(routes.board, costs));
    grid = IntArray.copyOf(arena, routes.board.newGrid());
    pairsTaken = IntArray.allocate(arena, 1);
  }

  @Override
  public void solve() {
    Threads.run(
        threads,
        _ -> {
          for (int pair = takePair(); pair < routes.board.pairs(); pair = takePair()) {
            route(pair);
          }
        });
  }

  @Override
  public String check() {
    return "after %,d repeated searches, %s"
        .formatted(staleCopies.sum(), routes.check(grid.toArray()));
  }

  private int takePair() {
    return hunch.atomicallyGet(
        tx -> {
          int pair = pairsTaken.get(tx, 0);
          pairsTaken.set(tx, 0, pair + 1);
          return pair;
        });
  }

  private void route(int pair) {
    Result result;
    while ((result = hunch.atomicallyGet(tx -> search(tx, pair))) == Failure.STALE_COPY) {
      staleCopies.increment();
    }
    if (result instanceof Routed(int[] path)) {
      routes.add(pair, path);
    }
  }

  private Result search(Tx tx, int pair) {
    Router router = routers.get(tx);
    grid.copyUntrackedTo(0, router.gridCopy, 0, router.gridCopy.length);
    if (!router.expand(pair)) {
      // Under an eager algorithm the copy may show a path that was then undone.
      return allAre(tx, router.blockingCells(), /* free= */ false)
          ? Failure.NO_PATH
          : Failure.STALE_COPY;
    }
    int[] path = router.backtrack(pair);
    if (!allAre(tx, path, /* free= */ true)) {
      return Failure.STALE_COPY;
    }
    for (int cell : path) {
      grid.set(tx, cell, Board.markOf(pair));
    }
    return new Routed(path);
  }

  private boolean allAre(Tx tx, int[] cells, boolean free) {
    for (int cell : cells) {
      if ((grid.get(tx, cell) == Board.FREE) != free) {
        return false;
      }
    }
    return true;
  }
}
