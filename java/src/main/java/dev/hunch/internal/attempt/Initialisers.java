package dev.hunch.internal.attempt;

import java.lang.StackWalker.StackFrame;
import java.lang.constant.ConstantDescs;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Static initialisers run once, and other threads wait for them, so they do not mix with guesses.
 */
public final class Initialisers {
  private static final StackWalker STACK = StackWalker.getInstance();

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

  /** The names of the classes on this thread's stack; empty if it is inside an initialiser. */
  public static Optional<Set<String>> callersUnlessRunning() {
    List<StackFrame> frames = STACK.walk(Stream::toList);
    return frames.stream().anyMatch(Initialisers::isInitialiser)
        ? Optional.empty()
        : Optional.of(frames.stream().map(StackFrame::getClassName).collect(Collectors.toSet()));
  }

  private static boolean isInitialiser(StackFrame frame) {
    return frame.getMethodName().equals(ConstantDescs.CLASS_INIT_NAME);
  }
}
