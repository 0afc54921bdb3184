package dev.hunch.internal.buffer;

import dev.hunch.internal.attempt.Running;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.memory.Region;

/**
 * The view of an array that is only written or reduced. A read abandons the attempt. There is a
 * class for each buffer, so that the one type check of an access site settles both.
 */
public abstract sealed class WriteOnlyView extends View {
  /** Where the region begins in the buffer's span. */
  final long start;

  private final Runnable onRead;

  private WriteOnlyView(Region region, long start, Runnable onRead) {
    super(region, false);
    this.start = start;
    this.onRead = onRead;
  }

  @Override
  public final long read(long offset, int width, long loaded) {
    onRead.run();
    throw Running.abandon();
  }

  public static final class OfLog extends WriteOnlyView {
    private final WriteLog log;

    public OfLog(Region region, long start, WriteLog log, Runnable onRead) {
      super(region, start, onRead);
      this.log = log;
    }

    @Override
    public void write(int op, long offset, long operand) {
      log.appendOrRestart(op, start + offset, operand);
    }
  }

  public static final class OfRun extends WriteOnlyView {
    private final WriteRun run;

    public OfRun(Region region, long start, WriteRun run, Runnable onRead) {
      super(region, start, onRead);
      this.run = run;
    }

    @Override
    public void write(int op, long offset, long operand) {
      run.appendOrRestart(op, start + offset, operand);
    }
  }
}
