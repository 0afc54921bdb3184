package dev.hunch.internal.rewrite.copy;

import dev.hunch.internal.rewrite.read.MethodCode;
import dev.hunch.internal.rewrite.read.Place;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;

/**
 * The line numbers that a copy makes up for the helpers written out in its driver, and the frames
 * that each stands for. They count down from the highest that a class file can hold.
 */
final class HelperLines {
  private static final int HIGHEST = 0xFFFF;

  /** By the name of the copy, a string that its class keeps alive. Any thread, under its lock. */
  private static final Map<String, HelperLines> OF_COPY =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final List<List<StackTraceElement>> frames = new ArrayList<>();

  /**
   * @param places a place in a helper, and then the calls that lead to it, innermost first
   */
  int lineFor(List<Place> places) {
    frames.add(places.stream().map(HelperLines::frameAt).toList());
    return HIGHEST - (frames.size() - 1);
  }

  /** Call once the class is defined, before any of its code runs. */
  void attachTo(Class<?> copy) {
    if (!frames.isEmpty()) {
      OF_COPY.put(copy.getName(), this);
    }
  }

  /** The frames that one of a copy stands for, innermost first; empty if its line is a real one. */
  static List<StackTraceElement> behind(StackTraceElement frame) {
    HelperLines lines = OF_COPY.get(frame.getClassName());
    int index = HIGHEST - frame.getLineNumber();
    return lines != null && index < lines.frames.size() ? lines.frames.get(index) : List.of();
  }

  private static StackTraceElement frameAt(Place place) {
    MethodCode method = place.method();
    return new StackTraceElement(
        method.owner().getName(),
        method.name(),
        method.sourceFile().orElse(null),
        method.lineAt(place.position()).orElse(-1));
  }
}
