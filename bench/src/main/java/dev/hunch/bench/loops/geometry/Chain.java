package dev.hunch.bench.loops.geometry;

import static dev.hunch.bench.loops.geometry.Predicates.precedes;
import static dev.hunch.bench.loops.geometry.Predicates.turn;

import dev.hunch.bench.loops.Output;
import java.util.Arrays;

/**
 * The lower half of a convex hull: its corners from left to right, each a strict left turn. The
 * cells past the last corner are zero, so equal chains have equal memory.
 */
final class Chain {
  private final double[] corners;
  private int size;

  Chain(int room) {
    corners = new double[2 * room];
  }

  void add(double x, double y) {
    int count = size;
    int place = 0;
    for (int end = count; place < end; ) {
      int middle = (place + end) >>> 1;
      if (precedes(x, y, x(middle), y(middle))) {
        end = middle;
      } else {
        place = middle + 1;
      }
    }
    if (place == 0 || place == count || turnTo(place - 1, x, y) < 0) {
      insert(place, x, y);
    }
  }

  void addAll(Chain other) {
    for (int corner = 0; corner < other.size(); corner++) {
      add(other.x(corner), other.y(corner));
    }
  }

  int size() {
    return size;
  }

  double x(int corner) {
    return corners[2 * corner];
  }

  double y(int corner) {
    return corners[2 * corner + 1];
  }

  Output cornersOutput() {
    return Output.of(corners);
  }

  Output sizeOutput() {
    return Output.ofField(() -> size, value -> size = value);
  }

  /** Replaces the corners that the new one hides, on both sides of {@code place}. */
  private void insert(int place, double x, double y) {
    if (place > 0 && x(place - 1) == x && y(place - 1) == y) {
      return;
    }
    int count = size;
    int from = place;
    while (from >= 2 && turnTo(from - 2, x, y) <= 0) {
      from--;
    }
    int to = place;
    while (to + 2 <= count && turnTo(to, x, y) <= 0) {
      to++;
    }
    int newCount = count + 1 - (to - from);
    System.arraycopy(corners, 2 * to, corners, 2 * from + 2, 2 * (count - to));
    Arrays.fill(corners, 2 * newCount, 2 * Math.max(count, newCount), 0);
    corners[2 * from] = x;
    corners[2 * from + 1] = y;
    size = newCount;
  }

  /** The turn from the edge that starts at {@code corner} to a point. */
  private double turnTo(int corner, double x, double y) {
    return turn(x(corner), y(corner), x(corner + 1), y(corner + 1), x, y);
  }
}
