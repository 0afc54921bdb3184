package dev.hunch.internal.memory;

/** Fibonacci hashing, for addresses and other keys that come at even steps. */
public final class Hashing {
  /** 2⁶⁴ over the golden ratio. Its multiples are spread evenly in their high bits. */
  public static final long GOLDEN_RATIO = 0x9E37_79B9_7F4A_7C15L;

  private Hashing() {}

  public static int hash(long key) {
    return (int) ((key * GOLDEN_RATIO) >>> Integer.SIZE);
  }
}
