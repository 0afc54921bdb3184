package dev.hunch.internal.buffer.view;

import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.memory.ArrayData;

/** The view of an array that is only written or reduced. A read abandons the attempt. */
public final class WriteOnlyView extends View {
  /** Where the array begins in the log's span. */
  private final long start;

  private final WriteLog log;
  private final Runnable onRead;

  public WriteOnlyView(ArrayData data, long start, WriteLog log, Runnable onRead) {
    super(data, false);
    this.start = start;
    this.log = log;
    this.onRead = onRead;
  }

  @Override
  public long read(long offset, int width, long loaded) {
    onRead.run();
    throw CurrentAttempt.abandon();
  }

  @Override
  public void write(int op, long offset, long operand) {
    log.appendOrRestart(op, start + offset, operand);
  }
}
