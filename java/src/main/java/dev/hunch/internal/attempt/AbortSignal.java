package dev.hunch.internal.attempt;

/**
 * Unwinds a speculative attempt that must be thrown away. A body that catches it gains nothing,
 * because the attempt stays marked as doomed.
 */
public final class AbortSignal extends Error {
  @SuppressWarnings("StaticAssignmentOfThrowable") // It has no stack trace and no mutable state.
  public static final AbortSignal SIGNAL = new AbortSignal();

  private AbortSignal() {
    super("Hunch abandoned this attempt and will run it again", null, false, false);
  }
}
