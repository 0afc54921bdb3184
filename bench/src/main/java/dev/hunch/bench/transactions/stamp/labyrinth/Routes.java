package dev.hunch.bench.transactions.stamp.labyrinth;

import dev.hunch.bench.transactions.WrongAnswerException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The paths that a run has laid, and the check of them. */
final class Routes {
  final Board board;

  private final boolean print;

  /** By pair. Written by the thread that routed it, and read after all threads have ended. */
  private final int[] @Nullable [] paths;

  Routes(Board board, boolean print) {
    this.board = board;
    this.print = print;
    paths = new int[board.pairs()][];
  }

  /** Records the cells between the ends of a pair, from the target's side. */
  void add(int pair, int[] path) {
    paths[pair] = path;
  }

  /** Checks that {@code grid} holds these paths and no more, and has no room for another. */
  String check(int[] grid) {
    int[] expected = board.newGrid();
    var router = new Router(board, new Router.Costs(1, 1, 1, 0));
    int routed = 0;
    long cells = 0;
    for (int pair = 0; pair < paths.length; pair++) {
      int[] path = paths[pair];
      if (path != null) {
        lay(pair, path, expected);
        routed++;
        cells += path.length;
      } else {
        // Cells are never freed, so a path that is open now was open when the search failed.
        System.arraycopy(grid, 0, router.gridCopy, 0, grid.length);
        if (router.expand(pair)) {
          throw new WrongAnswerException("pair " + (pair + 1) + " was given up, but has a path");
        }
      }
    }
    if (!Arrays.equals(expected, grid)) {
      throw new WrongAnswerException("the grid does not hold exactly the paths that were routed");
    }
    return "%,d of %,d paths routed, through %,d cells".formatted(routed, paths.length, cells)
        + (print ? board.draw(grid) : "");
  }

  private void lay(int pair, int[] path, int[] grid) {
    int previous = board.targets[pair];
    for (int cell : path) {
      requireNeighbours(pair, previous, cell);
      if (grid[cell] != Board.FREE) {
        throw new WrongAnswerException("path " + (pair + 1) + " crosses a wall or a path");
      }
      grid[cell] = Board.markOf(pair);
      previous = cell;
    }
    requireNeighbours(pair, previous, board.sources[pair]);
  }

  private void requireNeighbours(int pair, int cell, int next) {
    int step = Math.abs(next - cell);
    if (step != 1 && step != board.strideY && step != board.strideZ) {
      throw new WrongAnswerException("path " + (pair + 1) + " has a gap");
    }
  }
}
