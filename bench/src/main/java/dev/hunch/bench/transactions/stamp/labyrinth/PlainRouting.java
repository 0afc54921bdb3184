package dev.hunch.bench.transactions.stamp.labyrinth;

import dev.hunch.bench.transactions.stamp.Application.Run;

/** The sequential version. */
final class PlainRouting implements Run {
  private final Routes routes;
  private final Router router;
  private final int[] grid;

  PlainRouting(Routes routes, Router.Costs costs) {
    this.routes = routes;
    router = new Router(routes.board, costs);
    grid = routes.board.newGrid();
  }

  @Override
  public void solve() {
    for (int pair = 0; pair < routes.board.pairs(); pair++) {
      System.arraycopy(grid, 0, router.gridCopy, 0, grid.length);
      if (router.expand(pair)) {
        int[] path = router.backtrack(pair);
        for (int cell : path) {
          grid[cell] = Board.markOf(pair);
        }
        routes.add(pair, path);
      }
    }
  }

  @Override
  public String check() {
    return routes.check(grid);
  }
}
