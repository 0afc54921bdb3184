package dev.hunch;

import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.memory.ArrayData;
import java.lang.foreign.MemorySegment;

/**
 * The base of the arrays and {@link TxSegment}. It holds their memory, and finds a body's view of
 * it.
 */
abstract sealed class Memory permits Elements, TxSegment {
  /** The engine also reads this field, through {@code HunchArrays}. */
  final ArrayData data;

  Memory(MemorySegment segment, int type) {
    // A body that makes an array may also reach its memory directly, where no buffer would see it.
    CurrentAttempt.requireInPlace();
    this.data = new ArrayData(segment, type);
  }

  /**
   * The memory itself, for use between loops. Accesses through it bypass {@code hunch.isolation}.
   *
   * @throws IllegalStateException inside a body, unless after {@link Tx#irrevocable}
   */
  public MemorySegment segment() {
    Attempt attempt = CurrentAttempt.inBody();
    if (attempt != null && !attempt.isIrrevocable()) {
      throw new IllegalStateException(
          "segment() would bypass speculation inside a body; use the accessors that take a Tx");
    }
    return data.segment;
  }

  final View view(Tx tx) {
    return Attempt.of(tx).view(data);
  }

  /** The view for an accessor without a {@code Tx}: that of the running body, if there is one. */
  final View currentView() {
    return CurrentAttempt.viewOf(data);
  }

  final View untrackedView() {
    return CurrentAttempt.untrackedViewOf(data);
  }
}
