package dev.hunch.bench.loops.geometry;

import static dev.hunch.bench.loops.geometry.Predicates.precedes;
import static dev.hunch.bench.loops.geometry.Predicates.turn;

import dev.hunch.DoubleArray;
import dev.hunch.IntArray;
import dev.hunch.Tx;
import dev.hunch.bench.loops.Output;
import java.lang.foreign.Arena;

/** {@link PlainChain} in Hunch arrays. */
final class HunchChain {
  private final DoubleArray corners;
  private final IntArray size;

  HunchChain(Arena arena, int room) {
    corners = DoubleArray.allocate(arena, 2L * room);
    size = IntArray.allocate(arena, 1);
  }

  void add(Tx tx, double x, double y) {
    int count = size.get(tx, 0);
    int place = 0;
    for (int end = count; place < end; ) {
      int middle = (place + end) >>> 1;
      if (precedes(x, y, x(tx, middle), y(tx, middle))) {
        end = middle;
      } else {
        place = middle + 1;
      }
    }
    if (place == 0 || place == count || turnTo(tx, place - 1, x, y) < 0) {
      insert(tx, place, x, y);
    }
  }

  Output cornersOutput() {
    return Output.of(corners);
  }

  Output sizeOutput() {
    return Output.of(size);
  }

  private void insert(Tx tx, int place, double x, double y) {
    if (place > 0 && x(tx, place - 1) == x && y(tx, place - 1) == y) {
      return;
    }
    int count = size.get(tx, 0);
    int from = place;
    while (from >= 2 && turnTo(tx, from - 2, x, y) <= 0) {
      from--;
    }
    int to = place;
    while (to + 2 <= count && turnTo(tx, to, x, y) <= 0) {
      to++;
    }
    int newCount = count + 1 - (to - from);
    double[] rest = new double[2 * (count - to)];
    corners.copyTo(tx, 2L * to, rest, 0, rest.length);
    corners.copyFrom(tx, 2L * from + 2, rest, 0, rest.length);
    corners.fill(tx, 2L * newCount, 2L * Math.max(count, newCount), 0);
    corners.set(tx, 2L * from, x);
    corners.set(tx, 2L * from + 1, y);
    size.set(tx, 0, newCount);
  }

  private double turnTo(Tx tx, int corner, double x, double y) {
    return turn(x(tx, corner), y(tx, corner), x(tx, corner + 1), y(tx, corner + 1), x, y);
  }

  private double x(Tx tx, int corner) {
    return corners.get(tx, 2L * corner);
  }

  private double y(Tx tx, int corner) {
    return corners.get(tx, 2L * corner + 1);
  }
}
