package dev.hunch.internal.tx;

import java.lang.constant.ConstantDescs;

/**
 * Static initialisers run once, and other threads wait for them, so they do not mix with guesses.
 */
public final class Initialisers {
  private static final StackWalker STACK = StackWalker.getInstance();

  private Initialisers() {}

  /** Whether this thread is inside one. Takes microseconds. */
  public static boolean isRunning() {
    return STACK.walk(
        frames -> frames.anyMatch(f -> f.getMethodName().equals(ConstantDescs.CLASS_INIT_NAME)));
  }
}
