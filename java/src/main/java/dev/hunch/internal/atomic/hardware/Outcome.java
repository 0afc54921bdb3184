package dev.hunch.internal.atomic.hardware;

import java.util.Locale;

/**
 * How a hardware transaction ended, numbered as in {@code hunch_rtm.h}. The module returns a
 * <i>result</i>, which is such a code, perhaps with {@link #MAY_RETRY} added.
 */
public enum Outcome {
  COMMITTED,

  /** Another core touched one of its cache lines. */
  CONFLICT,

  /** It outgrew the cache. */
  CAPACITY,

  /** A software commit was writing back. */
  LOCK,

  /** A cell that the block had read has changed. */
  VALIDATION,

  /** An interrupt, a page fault, a system call, or no reason given. */
  OTHER,

  /** The body did something that only software can do. */
  UNSUPPORTED,

  /** A chunk of an ordered loop came to its end before its turn. */
  ORDER;

  /** The retry bit of the processor's abort status. */
  static final int MAY_RETRY = 16;

  private static final Outcome[] BY_CODE = values();

  @SuppressWarnings("EnumOrdinal") // A test compares it with the header.
  public final int code = ordinal();

  public static Outcome of(int result) {
    return BY_CODE[result & ~MAY_RETRY];
  }

  /** As reports name it. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
