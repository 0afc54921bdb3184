package dev.hunch.bench.transactions.stamp.labyrinth;

import java.util.Arrays;

/** Lee's search, on a private copy of the grid. Each thread has its own. */
final class Router {
  record Costs(int x, int y, int z, int bend) {
    /** Keeps the cost of a path through every cell of the largest maze within an int. */
    static final int MOST = 100;
  }

  /** The caller refreshes this before a search, and the search fills it with costs. */
  final int[] gridCopy;

  private final Board board;
  private final Costs costs;
  private final int[] steps;

  /** Every cell that the search has reached, in order; again if it found a cheaper way there. */
  private int[] wave;

  private int reached;

  Router(Board board, Costs costs) {
    this.board = board;
    this.costs = costs;
    steps = board.steps();
    gridCopy = new int[board.cells()];
    wave = new int[board.cells()];
  }

  /** Spreads a wave from the pair's source, and says whether it has reached the target. */
  boolean expand(int pair) {
    int target = board.targets[pair];
    gridCopy[target] = Board.FREE;
    gridCopy[board.sources[pair]] = 0;
    wave[0] = board.sources[pair];
    int end = 1;
    for (int front = 0; front < end; ) {
      if (gridCopy[target] != Board.FREE) {
        return true;
      }
      int nextFront = end;
      end = advance(front, nextFront);
      front = nextFront;
    }
    reached = end;
    return false;
  }

  /** After a search that succeeded: the cells between the ends, from the target's side. */
  int[] backtrack(int pair) {
    int length = 0;
    int cell = board.targets[pair];
    for (int step = stepBack(cell, 0); gridCopy[cell + step] != 0; step = stepBack(cell, step)) {
      cell += step;
      wave[length++] = cell;
    }
    return Arrays.copyOf(wave, length);
  }

  /** After a search that failed: the cells of other paths that blocked the wave. */
  int[] blockingCells() {
    int[] cells = new int[steps.length];
    int length = 0;
    for (int i = 0; i < reached; i++) {
      for (int step : steps) {
        int neighbour = wave[i] + step;
        if (Board.isMark(gridCopy[neighbour])) {
          gridCopy[neighbour] = Board.BLOCKED;
          if (length == cells.length) {
            cells = Arrays.copyOf(cells, 2 * length);
          }
          cells[length++] = neighbour;
        }
      }
    }
    return Arrays.copyOf(cells, length);
  }

  /** Appends the neighbours of the wave's front, which is its last cells, and returns its end. */
  private int advance(int from, int to) {
    int room = to + steps.length * (to - from);
    if (room > wave.length) {
      wave = Arrays.copyOf(wave, 2 * room);
    }
    int end = to;
    for (int i = from; i < to; i++) {
      int cell = wave[i];
      int cost = gridCopy[cell];
      end = enter(cell + 1, cost + costs.x, end);
      end = enter(cell - 1, cost + costs.x, end);
      end = enter(cell + board.strideY, cost + costs.y, end);
      end = enter(cell - board.strideY, cost + costs.y, end);
      end = enter(cell + board.strideZ, cost + costs.z, end);
      end = enter(cell - board.strideZ, cost + costs.z, end);
    }
    return end;
  }

  private int enter(int cell, int cost, int end) {
    if (cost >= gridCopy[cell]) {
      return end;
    }
    gridCopy[cell] = cost;
    wave[end] = cell;
    return end + 1;
  }

  /**
   * The step to the cheapest neighbour that is nearer the source, with the cost of a bend included.
   */
  private int stepBack(int cell, int lastStep) {
    int best = 0;
    int least = Integer.MAX_VALUE;
    for (int step : steps) {
      int cost = gridCopy[cell + step];
      if (cost >= 0 && cost < gridCopy[cell]) {
        int withBend = step == lastStep ? cost : cost + costs.bend;
        if (withBend < least) {
          least = withBend;
          best = step;
        }
      }
    }
    return best;
  }
}
