package dev.hunch.internal.memory;

/**
 * Reads and writes cells at the offsets of a {@link Span}, either in memory or through an attempt's
 * views.
 */
public interface Store {
  long load(long offset, int width);

  void apply(int op, long offset, long operand);
}
