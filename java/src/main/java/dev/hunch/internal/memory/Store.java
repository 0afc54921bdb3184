package dev.hunch.internal.memory;

/** Cells at the offsets of a {@link Span}: memory itself, or an attempt's picture of it. */
public interface Store {
  long load(long offset, int width);

  void apply(int op, long offset, long operand);
}
