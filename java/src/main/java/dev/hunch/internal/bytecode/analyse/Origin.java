package dev.hunch.internal.bytecode.analyse;

import java.util.ArrayList;
import java.util.List;

/** Where a value comes from. */
public sealed interface Origin {
  enum Other implements Origin {
    UNKNOWN,

    /** A {@code long} that is sure to fit in an {@code int}. */
    WIDENED_INT
  }

  /**
   * A way to a reference that can be gone early, since it has no effect. The fields may change
   * meanwhile, so whoever does that must compare the two results.
   *
   * @param parameter the outermost method's parameter that it starts from, or {@link #STATIC}
   * @param steps the instructions that read its fields, or call their getters
   */
  record Path(int parameter, List<Place> steps) implements Origin {
    public static final int STATIC = -1;

    Path then(Place step) {
      List<Place> longer = new ArrayList<>(steps);
      longer.add(step);
      return new Path(parameter, List.copyOf(longer));
    }
  }
}
