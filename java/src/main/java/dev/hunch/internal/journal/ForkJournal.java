package dev.hunch.internal.journal;

import dev.hunch.internal.attempt.ViewedSpan;
import dev.hunch.internal.buffer.view.BufferPool;
import dev.hunch.internal.memory.Span;

/**
 * The journal of a forked block. Blocks are not numbered as chunks are, so all stamps of a region
 * have one value. An array is therefore read in place only while no block has written it.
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
   * Validates this journal against what a speculative parent sees and, if it is valid, adds its
   * writes to the parent's. Its reads become the parent's too, and are validated again with them.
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
