package dev.hunch.internal.tuning.ranges;

/**
 * What a few iterations did when they ran into buffers. The amounts are for one iteration.
 *
 * @param cells for each memory that could be owned, the units that they touched
 * @param words for each of those, the room that its accesses took
 * @param otherWords the room that all other accesses took
 * @param references how many objects the logs referred to
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record Sample(CellSet[] cells, double[] words, double otherWords, double references) {
  /** For code that logs nothing. */
  public static Sample of(CellSet[] cells) {
    return new Sample(cells, new double[cells.length], 0, 0);
  }

  public double allWords() {
    double sum = otherWords;
    for (double some : words) {
      sum += some;
    }
    return sum;
  }
}
