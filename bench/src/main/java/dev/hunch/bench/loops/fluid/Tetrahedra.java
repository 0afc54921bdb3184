package dev.hunch.bench.loops.fluid;

import java.util.SplittableRandom;

/**
 * A closed vessel of unit cubes, each cut into six tetrahedra. They are numbered at random within
 * runs, so that neighbours are near in memory but at no fixed distance, as in a generated mesh.
 */
final class Tetrahedra {
  static final int FACES = 4;
  static final int PER_CUBE = 6;

  /** The neighbour behind a face of the vessel. */
  static final int WALL = -1;

  private static final int RUN = 4096;

  /** Four for each element. */
  final int[] neighbours;

  /** For each face, x, y and z of a vector that points outwards and is as long as its area. */
  final double[] normals;

  private final int cubes;
  private final int side;
  private final int[] numbers;

  /** The cubes fill a larger one, layer by layer, as far as they go. */
  Tetrahedra(int cubes) {
    this.cubes = cubes;
    side = (int) Math.ceil(Math.cbrt(cubes));
    numbers = new int[cubes * PER_CUBE];
    var random = new SplittableRandom(14);
    for (int i = 0; i < numbers.length; i++) {
      int other = i - random.nextInt(i % RUN + 1);
      numbers[i] = numbers[other];
      numbers[other] = i;
    }
    neighbours = new int[FACES * numbers.length];
    normals = new double[3 * neighbours.length];
    for (int cube = 0; cube < cubes; cube++) {
      for (int a = 0; a < 3; a++) {
        connect(cube, a, (a + 1) % 3, (a + 2) % 3);
        connect(cube, a, (a + 2) % 3, (a + 1) % 3);
      }
    }
  }

  int elements() {
    return numbers.length;
  }

  /** Describes the part of a cube where coordinate {@code a} is largest and {@code c} smallest. */
  private void connect(int cube, int a, int b, int c) {
    int face = FACES * element(cube, a, b);
    neighbours[face] = element(beside(cube, a, 1), b, c);
    neighbours[face + 1] = element(cube, b, a);
    neighbours[face + 2] = element(cube, a, c);
    neighbours[face + 3] = element(beside(cube, c, -1), c, a);
    int[] axes = {a, b, c};
    for (int i = 0; i < 3; i++) {
      normals[3 * (face + i) + axes[i]] = 0.5;
      normals[3 * (face + i + 1) + axes[i]] = -0.5;
    }
  }

  private int element(int cube, int largestAxis, int middleAxis) {
    return cube == WALL
        ? WALL
        : numbers[
            cube * PER_CUBE + 2 * largestAxis + (middleAxis == (largestAxis + 1) % 3 ? 0 : 1)];
  }

  private int beside(int cube, int axis, int direction) {
    int stride = Math.powExact(side, axis);
    int coordinate = cube / stride % side + direction;
    int other = cube + direction * stride;
    return coordinate >= 0 && coordinate < side && other < cubes ? other : WALL;
  }
}
