package dev.hunch.bench.transactions.stamp.labyrinth;

import dev.hunch.bench.input.Maze;
import dev.hunch.bench.input.Maze.Cell;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * A maze laid out as one array of cells, inside a border of walls so that the search needs no
 * bounds checks. Immutable.
 *
 * <p>A cell that is not free is negative and a free one is the largest int, so that a search can
 * write its costs into a copy of the grid, and enter a cell after a single comparison.
 */
final class Board {
  static final int FREE = Integer.MAX_VALUE;

  /** A wall, or the end of any pair. */
  static final int BLOCKED = Integer.MIN_VALUE;

  final int strideY;
  final int strideZ;

  // By pair, the longest first, since those are the hardest to fit in later.
  final int[] sources;
  final int[] targets;

  private final Cell size;
  private final int[] emptyGrid;

  Board(Maze maze) {
    size = maze.size();
    strideY = size.x() + 2;
    strideZ = strideY * (size.y() + 2);
    List<Maze.Pair> pairs =
        maze.pairs().stream()
            .sorted(Comparator.comparingDouble(Maze.Pair::squaredDistance).reversed())
            .toList();
    sources = pairs.stream().mapToInt(pair -> indexOf(pair.source())).toArray();
    targets = pairs.stream().mapToInt(pair -> indexOf(pair.target())).toArray();
    emptyGrid = new int[strideZ * (size.z() + 2)];
    Arrays.fill(emptyGrid, BLOCKED);
    for (int z = 0; z < size.z(); z++) {
      for (int y = 0; y < size.y(); y++) {
        int row = indexOf(new Cell(0, y, z));
        Arrays.fill(emptyGrid, row, row + size.x(), FREE);
      }
    }
    maze.walls().forEach(wall -> emptyGrid[indexOf(wall)] = BLOCKED);
    for (int pair = 0; pair < pairs(); pair++) {
      emptyGrid[sources[pair]] = BLOCKED;
      emptyGrid[targets[pair]] = BLOCKED;
    }
  }

  /** What the cells between the ends of a pair's path hold. */
  static int markOf(int pair) {
    return -1 - pair;
  }

  static boolean isMark(int value) {
    return value < 0 && value != BLOCKED;
  }

  int pairs() {
    return sources.length;
  }

  int cells() {
    return emptyGrid.length;
  }

  int[] newGrid() {
    return emptyGrid.clone();
  }

  /** The differences between the index of a cell and those of its neighbours. */
  int[] steps() {
    return new int[] {1, strideY, strideZ, -1, -strideY, -strideZ};
  }

  /** Draws each layer, with the number of the path in a cell, or # for a wall or an end. */
  String draw(int[] grid) {
    String format = " %" + Integer.toString(pairs()).length() + "s";
    var picture = new StringBuilder();
    for (int z = 0; z < size.z(); z++) {
      picture.append("%nz = %d".formatted(z));
      for (int y = 0; y < size.y(); y++) {
        picture.append(System.lineSeparator());
        for (int x = 0; x < size.x(); x++) {
          int value = grid[indexOf(new Cell(x, y, z))];
          picture.append(format.formatted(isMark(value) ? -value : value == FREE ? "." : "#"));
        }
      }
    }
    return picture.toString();
  }

  private int indexOf(Cell cell) {
    return cell.x() + 1 + (cell.y() + 1) * strideY + (cell.z() + 1) * strideZ;
  }
}
