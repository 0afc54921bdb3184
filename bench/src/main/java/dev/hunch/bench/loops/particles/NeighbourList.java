package dev.hunch.bench.loops.particles;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * For each atom, the later atoms within reach, so that every pair is listed once. Atoms are binned
 * into cubic cells as wide as the reach, and only adjacent cells are searched.
 */
final class NeighbourList {
  private static final int NONE = -1;

  private final double[] position;
  private final double reach;
  private final int cellsPerSide;
  private final int[] first;
  private final int[] neighbours;

  /** {@code position} holds each atom's x, y and z in turn, none of them negative. */
  NeighbourList(double[] position, double reach) {
    this.position = position;
    this.reach = reach;
    // An empty layer of cells on every side gives each occupied cell all of its 26 neighbours.
    cellsPerSide = (int) (Arrays.stream(position).max().orElse(0) / reach) + 3;
    int atoms = position.length / 3;
    int[] firstInCell = new int[cellsPerSide * cellsPerSide * cellsPerSide];
    int[] nextInCell = new int[atoms];
    Arrays.fill(firstInCell, NONE);
    for (int atom = atoms - 1; atom >= 0; atom--) {
      nextInCell[atom] = firstInCell[cellOf(atom)];
      firstInCell[cellOf(atom)] = atom;
    }

    first = new int[atoms + 1];
    IntStream.Builder found = IntStream.builder();
    int pairs = 0;
    for (int atom = 0; atom < atoms; atom++) {
      int home = cellOf(atom);
      for (int around = 0; around < 27; around++) {
        int cell = home + cellAt(around % 3 - 1, around / 3 % 3 - 1, around / 9 - 1);
        for (int other = firstInCell[cell]; other != NONE; other = nextInCell[other]) {
          if (other > atom && withinReach(atom, other)) {
            found.add(other);
            pairs++;
          }
        }
      }
      first[atom + 1] = pairs;
    }
    neighbours = found.build().toArray();
  }

  /** Atom {@code a} has the neighbours from {@code first()[a]} up to {@code first()[a + 1]}. */
  int[] first() {
    return first;
  }

  int[] neighbours() {
    return neighbours;
  }

  private int cellOf(int atom) {
    return cellAt(layer(3 * atom), layer(3 * atom + 1), layer(3 * atom + 2));
  }

  private int layer(int coordinate) {
    return (int) (position[coordinate] / reach) + 1;
  }

  private int cellAt(int x, int y, int z) {
    return (z * cellsPerSide + y) * cellsPerSide + x;
  }

  private boolean withinReach(int atom, int other) {
    double squared = 0;
    for (int axis = 0; axis < 3; axis++) {
      double gap = position[3 * atom + axis] - position[3 * other + axis];
      squared += gap * gap;
    }
    return squared < reach * reach;
  }
}
