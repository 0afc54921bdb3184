package dev.hunch.internal.attempt;

import java.lang.StackWalker.StackFrame;
import java.lang.constant.ConstantDescs;

/**
 * Static initialisers run once, and other threads wait for them, so they do not mix with guesses.
 */
public final class Initialisers {
  private static final StackWalker STACK =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  private Initialisers() {}

  /** Whether this thread is inside one. Takes microseconds. */
  public static boolean isRunning() {
    return STACK.walk(frames -> frames.anyMatch(Initialisers::isInitialiser));
  }

  /** Whether this thread is inside one that the body which it is running has set off. */
  static boolean isRunningForBody() {
    return STACK.walk(
        frames ->
            frames
                .takeWhile(frame -> !frame.getClassName().equals(Driver.class.getName()))
                .anyMatch(Initialisers::isInitialiser));
  }

  /** Whether a method of a class is running on this thread, and no initialiser is. */
  public static boolean isOutsideAllAndCalledFrom(Class<?> type) {
    return !isRunning()
        && STACK.walk(frames -> frames.anyMatch(frame -> frame.getDeclaringClass().equals(type)));
  }

  private static boolean isInitialiser(StackFrame frame) {
    return frame.getMethodName().equals(ConstantDescs.CLASS_INIT_NAME);
  }
}
