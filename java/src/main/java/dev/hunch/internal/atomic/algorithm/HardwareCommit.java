package dev.hunch.internal.atomic.algorithm;

import dev.hunch.internal.atomic.Algorithm;
import dev.hunch.internal.atomic.CellLog;
import dev.hunch.internal.atomic.TxDescriptor;
import dev.hunch.internal.atomic.hardware.Hardware;
import dev.hunch.internal.atomic.hardware.NativeLog;
import dev.hunch.internal.atomic.hardware.Outcome;
import dev.hunch.internal.atomic.hardware.RetryPolicy;

/**
 * Implements {@code hunch.htm=commit}: the body runs in software, and hardware validates and writes
 * back.
 */
public final class HardwareCommit extends HybridTransaction {
  public static final ClassValue<RetryPolicy> POLICIES =
      new ClassValue<>() {
        @Override
        protected RetryPolicy computeValue(Class<?> body) {
          return RetryPolicy.forCommits();
        }
      };

  private final NativeLog log;
  private Class<?> bodyClass = Object.class;

  HardwareCommit(Algorithm algorithm, TxDescriptor descriptor, Hardware hardware) {
    super(algorithm, descriptor, hardware);
    this.log = new NativeLog(context, hardware.binding());
  }

  @Override
  public void begin(Class<?> bodyClass) {
    super.begin(bodyClass);
    this.bodyClass = bodyClass;
  }

  /**
   * Falls back to the software commit after any failure. After a failed validation, software finds
   * the same conflict and throws.
   */
  @Override
  public void commit() {
    if (!redo.isEmpty() && !commitInHardware()) {
      super.commit();
    }
  }

  private boolean commitInHardware() {
    RetryPolicy policy = POLICIES.get(bodyClass);
    if (!isAdmittedBy(policy)) {
      return false;
    }
    if (log.start(reads.size, redo.size)) {
      copy(reads);
      copy(redo);
    }
    int result = log.commit(snapshot);
    for (int tries = 1; triesAgain(policy, result, tries); tries++) {
      result = log.commit(snapshot);
    }
    return result == Outcome.COMMITTED.code;
  }

  private void copy(CellLog cells) {
    for (int at = 0; at < cells.size; at++) {
      CellLog.Entry cell = cells.get(at);
      log.add(cell.data.segment, cell.offset(), cell.op(), cell.value);
    }
  }
}
