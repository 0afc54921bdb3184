package dev.hunch.internal.atomic.algorithm;

import dev.hunch.internal.attempt.View;
import dev.hunch.internal.attempt.Views;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Longs;
import dev.hunch.internal.memory.Op;
import java.util.ArrayList;
import java.util.List;

/**
 * Views that access memory directly, for a body whose accesses the processor tracks. A write still
 * saves the old value, because a dry run must execute the same code and may have to be undone.
 */
final class DirectViews extends Views {
  private static final int VIEWS_KEPT = 512;
  private static final int ENTRY_WORDS = 3;
  private static final int WIDTH_BITS = 2;

  private final List<ArrayData> arrays = new ArrayList<>();

  /** For each write: its array's number and its width, its offset, and the old value. */
  private final Longs saved = new Longs();

  void start() {
    saved.truncate(0);
    if (viewCount() > VIEWS_KEPT) {
      forgetViews();
      arrays.clear();
    }
  }

  int writes() {
    return saved.size() / ENTRY_WORDS;
  }

  /** Restores the saved values, newest first, so that the oldest value remains. */
  void undo() {
    for (int at = (writes() - 1) * ENTRY_WORDS; at >= 0; at -= ENTRY_WORDS) {
      int header = (int) saved.get(at);
      ArrayData data = arrays.get(header >>> WIDTH_BITS);
      try {
        data.apply(Op.SET | Op.widthShift(header), saved.get(at + 1), saved.get(at + 2));
      } catch (IllegalStateException | IllegalArgumentException refused) {
        // Its arena has been closed, or it is read-only and the write has thrown.
      }
    }
  }

  @Override
  protected View create(ArrayData data) {
    int number = arrays.size() << WIDTH_BITS;
    arrays.add(data);
    return new View(data, true) {
      @Override
      public void write(int op, long offset, long operand) {
        long old = this.data.load(offset, Op.width(op));
        saved.add(number | Op.widthShift(op));
        saved.add(offset);
        saved.add(old);
        this.data.apply(op, offset, operand);
      }
    };
  }
}
