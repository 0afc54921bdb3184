package dev.hunch.internal.buffer.chunk;

/**
 * The writes that a partition has logged for the previous partition to apply. The entries before
 * {@code end} do not change.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record Spills(long[] entries, int end) {
  public static final Spills NONE = new Spills(new long[0], 0);
}
