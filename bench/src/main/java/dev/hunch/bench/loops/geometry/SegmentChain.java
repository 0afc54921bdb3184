package dev.hunch.bench.loops.geometry;

import static dev.hunch.bench.loops.geometry.Predicates.precedes;
import static dev.hunch.bench.loops.geometry.Predicates.turn;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.hunch.bench.loops.Output;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** {@link PlainChain} in off-heap segments. */
final class SegmentChain {
  private static final long CORNER = 2 * Double.BYTES;

  private final MemorySegment corners;
  private final MemorySegment size;

  SegmentChain(Arena arena, int room) {
    corners = arena.allocate(JAVA_DOUBLE, 2L * room);
    size = arena.allocate(JAVA_INT, 1);
  }

  void add(double x, double y) {
    int count = size.getAtIndex(JAVA_INT, 0);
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

  Output cornersOutput() {
    return Output.ofDoubles(corners);
  }

  Output sizeOutput() {
    return Output.ofInts(size);
  }

  private void insert(int place, double x, double y) {
    if (place > 0 && x(place - 1) == x && y(place - 1) == y) {
      return;
    }
    int count = size.getAtIndex(JAVA_INT, 0);
    int from = place;
    while (from >= 2 && turnTo(from - 2, x, y) <= 0) {
      from--;
    }
    int to = place;
    while (to + 2 <= count && turnTo(to, x, y) <= 0) {
      to++;
    }
    int newCount = count + 1 - (to - from);
    MemorySegment.copy(corners, to * CORNER, corners, (from + 1) * CORNER, (count - to) * CORNER);
    corners.asSlice(newCount * CORNER, Math.max(0, count - newCount) * CORNER).fill((byte) 0);
    corners.setAtIndex(JAVA_DOUBLE, 2L * from, x);
    corners.setAtIndex(JAVA_DOUBLE, 2L * from + 1, y);
    size.setAtIndex(JAVA_INT, 0, newCount);
  }

  private double turnTo(int corner, double x, double y) {
    return turn(x(corner), y(corner), x(corner + 1), y(corner + 1), x, y);
  }

  private double x(int corner) {
    return corners.getAtIndex(JAVA_DOUBLE, 2L * corner);
  }

  private double y(int corner) {
    return corners.getAtIndex(JAVA_DOUBLE, 2L * corner + 1);
  }
}
