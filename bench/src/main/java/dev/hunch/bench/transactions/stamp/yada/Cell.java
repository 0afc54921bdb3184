package dev.hunch.bench.transactions.stamp.yada;

/**
 * The word that a mesh keeps for each of its {@linkplain HalfEdges half-edges}: the corner that
 * faces it, its twin, and whether it is a segment, which may be split but never crossed. One read
 * thus tells whether a cavity spreads to a neighbour. The cells of an unused triangle are 0.
 */
final class Cell {
  private Cell() {}

  static long of(int apex, int twin, boolean segment) {
    return (long) apex << 32 | (long) twin << 1 | (segment ? 1 : 0);
  }

  static int apex(long cell) {
    return (int) (cell >>> 32);
  }

  /** Is {@link HalfEdges#NONE} on the boundary. */
  static int twin(long cell) {
    return (int) cell >>> 1;
  }

  static boolean isSegment(long cell) {
    return (cell & 1) != 0;
  }
}
