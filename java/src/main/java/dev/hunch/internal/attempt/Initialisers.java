package dev.hunch.internal.attempt;

import java.lang.StackWalker.StackFrame;
import java.lang.constant.ConstantDescs;

/**
 * Finds static initialisers on this thread's stack. They must not run speculatively: they run only
 * once, and other threads block on them.
 */
public final class Initialisers {
  private static final StackWalker STACK =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  private Initialisers() {}

  /** Whether this thread is inside a static initialiser. Takes microseconds. */
  public static boolean isRunning() {
    return STACK.walk(frames -> frames.anyMatch(Initialisers::isInitialiser));
  }

  /** Whether this thread is inside a static initialiser that its current body has triggered. */
  static boolean isRunningForBody() {
    return STACK.walk(
        frames ->
            frames
                .takeWhile(frame -> !frame.getClassName().equals(Driver.class.getName()))
                .anyMatch(Initialisers::isInitialiser));
  }

  /** Whether a method of {@code type} is on this thread's stack, and no static initialiser is. */
  public static boolean isOutsideAllAndCalledFrom(Class<?> type) {
    return !isRunning()
        && STACK.walk(frames -> frames.anyMatch(frame -> frame.getDeclaringClass().equals(type)));
  }

  private static boolean isInitialiser(StackFrame frame) {
    return frame.getMethodName().equals(ConstantDescs.CLASS_INIT_NAME);
  }
}
