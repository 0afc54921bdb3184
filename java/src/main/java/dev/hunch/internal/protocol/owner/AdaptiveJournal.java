package dev.hunch.internal.protocol.owner;

import dev.hunch.internal.attempt.View;
import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.memory.Region;

/** Measures the chunks that are buffered throughout, for the {@link CostModel}. */
final class AdaptiveJournal extends OwnerJournal {
  private final AdaptiveProtocol protocol;
  private long accesses;
  private long began;
  private long workNanos;
  private long validationBegan;

  AdaptiveJournal(AdaptiveProtocol protocol, BufferPool pool) {
    super(protocol, pool);
    this.protocol = protocol;
  }

  @Override
  public void begin(long chunk, long snapshot) {
    super.begin(chunk, snapshot);
    accesses = 0;
    began = System.nanoTime();
  }

  @Override
  public void end() {
    workNanos = System.nanoTime() - began;
  }

  @Override
  protected View create(Region region) {
    View view = super.create(region);
    return isEager() || view.plainReads ? view : new CountedView(view);
  }

  @Override
  public boolean validate() {
    validationBegan = System.nanoTime();
    return super.validate();
  }

  @Override
  public void commit() {
    super.commit();
    if (accesses > 0) {
      long commitNanos = System.nanoTime() - validationBegan;
      protocol.costs.record(accesses, workNanos, commitNanos, protocol.scheduler().threads());
    }
  }

  private final class CountedView extends View {
    private final View buffered;

    CountedView(View buffered) {
      super(buffered.region, false);
      this.buffered = buffered;
    }

    @Override
    public long read(long offset, int width, long loaded) {
      accesses++;
      return buffered.read(offset, width, loaded);
    }

    @Override
    public void write(int op, long offset, long operand) {
      accesses++;
      buffered.write(op, offset, operand);
    }
  }
}
