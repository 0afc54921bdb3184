package dev.hunch.internal.attempt;

import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.memory.Span;
import dev.hunch.internal.memory.Store;

/** A span as a speculative attempt sees it. */
public record ViewedSpan(Span span, Views views) implements Store {
  @Override
  public long load(long offset, int width) {
    Region region = span.holderOf(offset, width, false);
    long at = offset - span.offsetOf(region);
    return views.of(region).read(at, width, region.load(at, width));
  }

  @Override
  public void apply(int op, long offset, long operand) {
    Region region = span.holderOf(offset, Op.width(op), true);
    views.of(region).write(op, offset - span.offsetOf(region), operand);
  }
}
