package dev.hunch.internal.rewrite.access;

import dev.hunch.internal.rewrite.read.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/** Where a value comes from. */
public sealed interface Origin {
  enum Other implements Origin {
    UNKNOWN
  }

  /**
   * A {@code long} that was an {@code int} an instruction ago.
   *
   * @param local the slot that it was then loaded from, if it was
   */
  record WidenedInt(OptionalInt local) implements Origin {}

  /** A {@code long} sum of which one term came from the {@code int} in this slot. */
  record SumWith(int local) implements Origin {}

  /**
   * A way to a reference that can be gone early, since it has no effect.
   *
   * @param parameter the outermost method's parameter that it starts from, or {@link #STATIC}
   * @param steps the instructions that read its fields, or call their getters
   * @param isFinal whether the fields all are; if not, the way may lead elsewhere later
   */
  record Path(int parameter, List<Place> steps, boolean isFinal) implements Origin {
    public static final int STATIC = -1;

    Path(int parameter) {
      this(parameter, List.of(), true);
    }

    Path then(Place step, boolean isFinalField) {
      List<Place> longer = new ArrayList<>(steps);
      longer.add(step);
      return new Path(parameter, List.copyOf(longer), isFinal && isFinalField);
    }
  }
}
