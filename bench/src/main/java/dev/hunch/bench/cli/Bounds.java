package dev.hunch.bench.cli;

/** Checks a number that the user gave. */
public final class Bounds {
  private Bounds() {}

  /** Throws an {@link IllegalArgumentException} whose message starts with {@code name}. */
  public static void require(String name, long value, long least, long most) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          "%s must be from %d to %d, not %d".formatted(name, least, most, value));
    }
  }
}
