package dev.hunch.bench.loops.geometry;

import static dev.hunch.bench.loops.geometry.Predicates.precedes;
import static dev.hunch.bench.loops.geometry.Predicates.turn;

import dev.hunch.bench.loops.Output;
import java.util.Arrays;

/**
 * The lower half of a convex hull: its corners from left to right, each a strict left turn.
 *
 * <p>A long chain has gaps, as in library sort, so that an insertion moves only the corners up to
 * the next gap. A gap repeats the corner before it, so a search need not know of gaps.
 */
final class Chain {
  /** How far an insertion looks for a gap. A chain no longer than this has no gaps. */
  private static final int LONGEST_MOVE = 512;

  private final double[] corners;

  /** The slots in use, gaps included. The cells past them are zero. */
  private int size;

  Chain(int room) {
    corners = new double[2 * spreadSize(room)];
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

  /** Merges from left to right, since insertions in order would use up the gaps nearby. */
  void addAll(Chain other) {
    double[] own = Arrays.copyOf(corners, 2 * size);
    resize(0);
    int slot = 0;
    for (int i = 0; i < own.length; i += 2) {
      for (;
          slot < other.size && precedes(other.x(slot), other.y(slot), own[i], own[i + 1]);
          slot++) {
        add(other.x(slot), other.y(slot));
      }
      add(own[i], own[i + 1]);
    }
    for (; slot < other.size; slot++) {
      add(other.x(slot), other.y(slot));
    }
  }

  /** Closes the gaps. Slots are then corners, and equal chains have equal memory. */
  void pack() {
    int count = 0;
    for (int slot = 0; slot < size; slot++) {
      if (count == 0 || !holds(count - 1, x(slot), y(slot))) {
        set(count++, x(slot), y(slot));
      }
    }
    resize(count);
  }

  int size() {
    return size;
  }

  double x(int slot) {
    return corners[2 * slot];
  }

  double y(int slot) {
    return corners[2 * slot + 1];
  }

  Output cornersOutput() {
    return Output.of(corners);
  }

  Output sizeOutput() {
    return Output.ofField(() -> size, value -> size = value);
  }

  /** Replaces the corners that the new one hides, on both sides of {@code place}. */
  private void insert(int place, double x, double y) {
    if (place > 0 && holds(place - 1, x, y)) {
      return;
    }
    int from = place;
    for (int slot = place - 1; slot > 0; slot--) {
      if (!isGap(slot)) {
        if (turnTo(slot - 1, x, y) > 0) {
          break;
        }
        from = slot;
      }
    }
    int to = place;
    for (int slot = place + 1; slot < size; slot++) {
      if (!isGap(slot)) {
        if (turnTo(slot - 1, x, y) > 0) {
          break;
        }
        to = slot;
      }
    }
    if (size - to <= LONGEST_MOVE) {
      replace(from, to, x, y);
    } else if (from < to) {
      for (int slot = from; slot < to; slot++) {
        set(slot, x, y);
      }
    } else {
      insertBeforeGap(place, x, y);
    }
  }

  /** Moves all the slots after {@code to}. */
  private void replace(int from, int to, double x, double y) {
    move(to, size, from + 1);
    resize(size + 1 - (to - from));
    set(from, x, y);
  }

  private void insertBeforeGap(int place, double x, double y) {
    for (int slot = place + 1; slot <= place + LONGEST_MOVE; slot++) {
      if (isGap(slot)) {
        move(place, slot, place + 1);
        set(place, x, y);
        return;
      }
    }
    replace(place, place, x, y);
    spread();
  }

  /** Leaves a gap after every second corner. */
  private void spread() {
    pack();
    size = spreadSize(size);
    for (int slot = size - 1; slot > 0; slot--) {
      int corner = slot - (slot + 1) / 3;
      set(slot, x(corner), y(corner));
    }
  }

  private static int spreadSize(int count) {
    return count + count / 2;
  }

  private void move(int from, int to, int target) {
    System.arraycopy(corners, 2 * from, corners, 2 * target, 2 * (to - from));
  }

  private void resize(int newSize) {
    Arrays.fill(corners, 2 * newSize, 2 * Math.max(size, newSize), 0);
    size = newSize;
  }

  private void set(int slot, double x, double y) {
    corners[2 * slot] = x;
    corners[2 * slot + 1] = y;
  }

  private boolean isGap(int slot) {
    return holds(slot - 1, x(slot), y(slot));
  }

  private boolean holds(int slot, double x, double y) {
    return x(slot) == x && y(slot) == y;
  }

  /** The turn from the edge that starts at {@code slot} to a point. */
  private double turnTo(int slot, double x, double y) {
    return turn(x(slot), y(slot), x(slot + 1), y(slot + 1), x, y);
  }
}
