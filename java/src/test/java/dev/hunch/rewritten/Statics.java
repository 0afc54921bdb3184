package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.N;

import java.util.List;

/** Static fields for bodies to write. The fixture resets them before each loop. */
@SuppressWarnings("NonFinalStaticField") // Bodies must be tried on them.
final class Statics {
  static long count;
  static double total;
  static double[] cells;
  static Node latest;

  private Statics() {}

  static void reset() {
    count = 7;
    total = 0.3;
    cells = Data.doubles(N, 7);
    latest = new Node(-1);
  }

  static List<Object> snapshot() {
    return List.of(count, total, cells, latest);
  }
}
