package dev.hunch.internal.rewrite.read;

/** Code cannot be read or copied faithfully. The message says why, for a {@code Report}. */
public final class Declined extends Exception {
  public Declined(String why) {
    super(why);
  }

  public Declined(String why, Throwable cause) {
    super(why, cause);
  }
}
