package dev.hunch.internal.atomic.hardware;

/** How a hardware transaction ended, numbered as in {@code hunch_rtm.h}. */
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

  /** The block did something that only software can do. */
  UNSUPPORTED;

  private static final Outcome[] BY_CODE = values();

  @SuppressWarnings("EnumOrdinal") // A test compares it with the header.
  public final int code = ordinal();

  public static Outcome of(int code) {
    return BY_CODE[code];
  }
}
