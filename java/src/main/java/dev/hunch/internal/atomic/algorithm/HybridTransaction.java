package dev.hunch.internal.atomic.algorithm;

import dev.hunch.internal.atomic.Algorithm;
import dev.hunch.internal.atomic.Seat;
import dev.hunch.internal.atomic.Transaction;
import dev.hunch.internal.atomic.hardware.Hardware;
import dev.hunch.internal.atomic.hardware.Lane;
import dev.hunch.internal.atomic.hardware.Lanes;
import dev.hunch.internal.atomic.hardware.Outcome;
import dev.hunch.internal.atomic.hardware.RetryPolicy;
import dev.hunch.internal.settings.HardwareSettings.Use;

/**
 * NOrec with a hardware fast path.
 *
 * <p>A hardware transaction reads the {@link SequenceLock} first, so it cannot overlap a software
 * write-back. If it writes, it adds two to the lock, so software takes it for one of its own
 * commits. It runs in an active seat, so a serial run waits for it. That is all that the kinds know
 * of each other.
 */
abstract class HybridTransaction extends NorecTransaction {
  final Lane lane;

  private final boolean isRequired;

  HybridTransaction(Algorithm algorithm, Seat seat, Hardware hardware) {
    super(algorithm, seat);
    this.lane = Lanes.of(seat.number, SequenceLock.WORD);
    this.isRequired = hardware.isRequired();
  }

  static Transaction of(Algorithm algorithm, Seat seat, Hardware hardware) {
    return hardware.use() == Use.BODY
        ? new HardwareBody(algorithm, seat, hardware)
        : new HardwareCommit(algorithm, seat, hardware);
  }

  /** Whether this block is to try hardware. */
  final boolean isAdmittedBy(RetryPolicy policy) {
    boolean admitted = policy.admits(lane.drawLot());
    if (!admitted && isRequired && policy.hasGivenUp()) {
      throw Hardware.missing("this block's transactions keep aborting; AtomicStats has the causes");
    }
    return admitted;
  }

  /** Whether to try again after this result. If not, the policy learns from it. */
  final boolean triesAgain(RetryPolicy policy, int result, int tries) {
    if (!RetryPolicy.allowsAnother(result, tries)) {
      policy.learn(Outcome.of(result));
      return false;
    }
    // Or one software commit would use up everybody's tries, and send them all to software.
    var _ = SequenceLock.awaitFree(algorithm.probe());
    return true;
  }
}
