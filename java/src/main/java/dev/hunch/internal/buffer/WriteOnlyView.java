package dev.hunch.internal.buffer;

import dev.hunch.internal.attempt.Running;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.memory.Region;

/** The view of an array that is only written or reduced. A read abandons the attempt. */
public final class WriteOnlyView extends View {
  /** Where the region begins in the log's span. */
  private final long start;

  private final WriteLog log;
  private final Runnable onRead;

  public WriteOnlyView(Region region, long start, WriteLog log, Runnable onRead) {
    super(region, false);
    this.start = start;
    this.log = log;
    this.onRead = onRead;
  }

  @Override
  public long read(long offset, int width, long loaded) {
    onRead.run();
    throw Running.abandon();
  }

  @Override
  public void write(int op, long offset, long operand) {
    log.appendOrRestart(op, start + offset, operand);
  }
}
