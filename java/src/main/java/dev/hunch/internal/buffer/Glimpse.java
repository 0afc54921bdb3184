package dev.hunch.internal.buffer;

/** What one thread last saw of a word in another's {@link WordCopies}. Masks cover whole bytes. */
public final class Glimpse {
  public long loadedMask;
  public long storedMask;
  public long stored;

  /** The index slots looked at, over all glimpses. */
  public long probes;
}
