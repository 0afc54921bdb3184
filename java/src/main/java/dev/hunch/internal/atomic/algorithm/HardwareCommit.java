package dev.hunch.internal.atomic.algorithm;

import dev.hunch.internal.atomic.Algorithm;
import dev.hunch.internal.atomic.CellLog;
import dev.hunch.internal.atomic.Seat;
import dev.hunch.internal.atomic.hardware.Binding;
import dev.hunch.internal.atomic.hardware.NativeLog;
import dev.hunch.internal.atomic.hardware.Outcome;
import dev.hunch.internal.attempt.Kernels;

/** {@code hunch.htm=commit}: the body runs in software, and hardware validates and writes back. */
public final class HardwareCommit extends HybridTransaction {
  public static final ClassValue<RetryPolicy> POLICIES = RetryPolicy.perBody();

  private final NativeLog log;
  private Class<?> bodyClass = Object.class;

  HardwareCommit(Algorithm algorithm, Seat seat, Binding binding) {
    super(algorithm, seat);
    this.log = new NativeLog(lane, binding);
  }

  @Override
  public void run(Kernels kernels, Object body, long index, boolean first) throws Throwable {
    bodyClass = body.getClass();
    super.run(kernels, body, index, first);
  }

  /** After a failed validation too, software has the last word: it finds the same, and throws. */
  @Override
  public void commit() {
    if (!redo.isEmpty() && !commitInHardware()) {
      super.commit();
    }
  }

  private boolean commitInHardware() {
    RetryPolicy policy = POLICIES.get(bodyClass);
    if (!policy.admits(lane.drawLot())) {
      return false;
    }
    if (log.start(reads.size, redo.size)) {
      copy(reads);
      copy(redo);
    }
    return transactUnder(policy);
  }

  private void copy(CellLog cells) {
    for (int entry = 0; entry < cells.size; entry++) {
      log.add(
          accessOf(cells, entry).region.segment,
          cells.offset(entry),
          cells.op(entry),
          cells.value(entry));
    }
  }

  @Override
  Outcome transact() {
    return log.commit(snapshot);
  }
}
