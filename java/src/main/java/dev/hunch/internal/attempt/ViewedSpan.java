package dev.hunch.internal.attempt;

import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Span;
import dev.hunch.internal.memory.Store;

/** Reads and writes a span through the views of a speculative attempt. */
public record ViewedSpan(Span span, Views views) implements Store {
  @Override
  public long load(long offset, int width) {
    ArrayData data = span.holderOf(offset, width, false);
    long at = offset - span.offsetOf(data);
    return views.of(data).read(at, width, data.load(at, width));
  }

  @Override
  public void apply(int op, long offset, long operand) {
    ArrayData data = span.holderOf(offset, Op.width(op), true);
    views.of(data).write(op, offset - span.offsetOf(data), operand);
  }
}
