package dev.hunch.internal.rewrite.emit.view;

import dev.hunch.internal.rewrite.read.Lookups;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes a stack trace that passed through copies read as if the originals had run. */
public final class Frames {
  private Frames() {}

  /** Restores the trace of {@code thrown}, and those of its causes and suppressed exceptions. */
  public static void restore(Throwable thrown) {
    restore(thrown, Collections.newSetFromMap(new IdentityHashMap<>()));
  }

  private static void restore(@Nullable Throwable thrown, Set<Throwable> seen) {
    if (thrown == null || !seen.add(thrown)) {
      return;
    }
    restore(thrown.getCause(), seen);
    for (Throwable suppressed : thrown.getSuppressed()) {
      restore(suppressed, seen);
    }
    StackTraceElement[] frames = thrown.getStackTrace();
    if (Arrays.stream(frames).anyMatch(Frames::isCopy)) {
      thrown.setStackTrace(
          Arrays.stream(frames)
              .filter(frame -> !frame.getMethodName().startsWith(ViewClass.SITE_PREFIX))
              .map(frame -> isCopy(frame) ? originalOf(frame) : frame)
              .toArray(StackTraceElement[]::new));
    }
  }

  private static boolean isCopy(StackTraceElement frame) {
    return frame.getClassName().contains(Lookups.GENERATED);
  }

  private static StackTraceElement originalOf(StackTraceElement copy) {
    String name = copy.getClassName();
    return new StackTraceElement(
        null,
        copy.getModuleName(),
        copy.getModuleVersion(),
        name.substring(0, name.lastIndexOf(Lookups.GENERATED)),
        copy.getMethodName(),
        copy.getFileName(),
        copy.getLineNumber());
  }
}
