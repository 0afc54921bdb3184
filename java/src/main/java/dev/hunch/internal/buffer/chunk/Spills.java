package dev.hunch.internal.buffer.chunk;

/** The first entries of a partition's log of writes for the one before. They no longer change. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record Spills(long[] entries, int end) {
  public static final Spills NONE = new Spills(new long[0], 0);
}
