package dev.hunch.internal.atomic.algorithm;

import dev.hunch.internal.atomic.Algorithm;
import dev.hunch.internal.atomic.Seat;
import dev.hunch.internal.atomic.Transaction;
import dev.hunch.internal.atomic.hardware.Hardware;
import dev.hunch.internal.atomic.hardware.Lane;
import dev.hunch.internal.atomic.hardware.Lanes;
import dev.hunch.internal.atomic.hardware.Outcome;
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

  HybridTransaction(Algorithm algorithm, Seat seat) {
    super(algorithm, seat);
    this.lane = Lanes.of(seat.number, SequenceLock.WORD);
  }

  static Transaction of(Algorithm algorithm, Seat seat, Hardware hardware) {
    return hardware.use() == Use.BODY
        ? new HardwareBody(algorithm, seat)
        : new HardwareCommit(algorithm, seat, hardware.binding());
  }

  /** Runs one hardware transaction. */
  abstract Outcome transact();

  /** Says whether a transaction committed before the policy gave up. */
  final boolean transactUnder(RetryPolicy policy) {
    Outcome outcome = transact();
    for (int tries = 1;
        outcome != Outcome.COMMITTED && RetryPolicy.allowsAnother(outcome, tries);
        tries++) {
      // Or one software commit would use up everybody's tries, and send them all to software.
      var _ = SequenceLock.awaitFree(algorithm.probe());
      outcome = transact();
    }
    policy.learn(outcome);
    return outcome == Outcome.COMMITTED;
  }
}
