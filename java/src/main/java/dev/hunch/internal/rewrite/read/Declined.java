package dev.hunch.internal.rewrite.read;

/** Thrown when code cannot be read or copied exactly. A {@code Report} shows the message. */
public final class Declined extends Exception {
  public Declined(String why) {
    super(why);
  }

  public Declined(String why, Throwable cause) {
    super(why, cause);
  }
}
