package dev.hunch.internal.attempt;

/**
 * Unwinds a speculative attempt that cannot be kept. A body may catch it to no effect: the attempt
 * remembers that it is doomed.
 */
public final class AbortSignal extends Error {
  @SuppressWarnings("StaticAssignmentOfThrowable") // It has no stack trace and no mutable state.
  public static final AbortSignal SIGNAL = new AbortSignal();

  private AbortSignal() {
    super("Hunch abandoned this attempt and will run it again", null, false, false);
  }
}
