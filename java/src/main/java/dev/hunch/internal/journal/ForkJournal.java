package dev.hunch.internal.journal;

import dev.hunch.internal.attempt.ViewedSpan;
import dev.hunch.internal.buffer.view.BufferPool;
import dev.hunch.internal.memory.Span;

/**
 * The journal of a forked block. Blocks have no numbers to stamp with, so the whole region counts
 * as one chunk: an array is read in place only as long as nobody has written it at all.
 */
public final class ForkJournal extends Journal {
  public static final long EPOCH = 0;

  ForkJournal(ValueProtocol protocol, BufferPool pool) {
    super(protocol, pool);
  }

  public void begin() {
    begin(EPOCH, EPOCH);
  }

  @Override
  public void review() {
    for (GroupBuffer groupBuffer : groupBuffers) {
      groupBuffer.review(true);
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
    for (GroupBuffer groupBuffer : groupBuffers) {
      Span span = groupBuffer.group.span;
      boolean agrees =
          groupBuffer.strategy.readsInPlace()
              ? parent.of(span.data(0)).plainReads
              : groupBuffer.buffer.matches(new ViewedSpan(span, parent));
      if (!agrees) {
        return false;
      }
    }
    for (GroupBuffer groupBuffer : groupBuffers) {
      if (!groupBuffer.group.mayBeFile) {
        groupBuffer.buffer.commitTo(new ViewedSpan(groupBuffer.group.span, parent));
      }
    }
    files.commitTo(parent);
    return true;
  }
}
