package dev.hunch.internal.protocol.value;

import dev.hunch.internal.attempt.ViewedSpan;
import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.memory.Span;

/**
 * The journal of a forked block. Blocks have no numbers to stamp with, so the whole region counts
 * as one chunk: an array is read in place only as long as nobody has written it at all.
 */
public final class ForkJournal extends ValueJournal {
  public static final long EPOCH = 0;

  ForkJournal(ValueProtocol protocol, BufferPool pool) {
    super(protocol, pool);
  }

  public void begin() {
    begin(EPOCH, EPOCH);
  }

  @Override
  public void review() {
    for (Binding binding : bindings) {
      binding.review(true);
    }
  }

  /**
   * Validates against what a speculative parent sees and, if valid, adds the writes to its own. The
   * reads become the parent's, to be validated again with it.
   */
  public boolean mergeInto(ForkJournal parent) {
    if (isStale()) {
      return false;
    }
    for (Binding binding : bindings) {
      Span span = binding.group.span;
      boolean agrees =
          binding.strategy.readsInPlace()
              ? parent.of(span.region(0)).plainReads
              : binding.buffer.matches(new ViewedSpan(span, parent));
      if (!agrees) {
        return false;
      }
    }
    for (Binding binding : bindings) {
      if (!binding.group.mayBeFile) {
        binding.buffer.commitTo(new ViewedSpan(binding.group.span, parent));
      }
    }
    files.commitTo(parent);
    return true;
  }
}
