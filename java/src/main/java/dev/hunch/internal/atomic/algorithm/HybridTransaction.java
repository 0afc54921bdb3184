package dev.hunch.internal.atomic.algorithm;

import dev.hunch.internal.atomic.Algorithm;
import dev.hunch.internal.atomic.Transaction;
import dev.hunch.internal.atomic.TxDescriptor;
import dev.hunch.internal.atomic.hardware.Hardware;
import dev.hunch.internal.atomic.hardware.Outcome;
import dev.hunch.internal.atomic.hardware.RetryPolicy;
import dev.hunch.internal.atomic.hardware.RtmContext;
import dev.hunch.internal.atomic.hardware.RtmContexts;
import dev.hunch.internal.settings.HardwareSettings.Use;

/**
 * NOrec with a hardware fast path.
 *
 * <p>A hardware transaction reads the {@link SequenceLock} first, so it cannot overlap a software
 * write-back. If it writes, it adds two to the lock, so software treats it like a software commit.
 * It runs in an active descriptor, so a serial run waits for it. Hardware and software transactions
 * share nothing else.
 */
abstract class HybridTransaction extends NorecTransaction {
  final RtmContext context;

  private final boolean isRequired;

  HybridTransaction(Algorithm algorithm, TxDescriptor descriptor, Hardware hardware) {
    super(algorithm, descriptor);
    this.context = RtmContexts.of(descriptor.number, SequenceLock.WORD);
    this.isRequired = hardware.isRequired();
  }

  static Transaction of(Algorithm algorithm, TxDescriptor descriptor, Hardware hardware) {
    return hardware.use() == Use.BODY
        ? new HardwareBody(algorithm, descriptor, hardware)
        : new HardwareCommit(algorithm, descriptor, hardware);
  }

  /** Whether this block is to try hardware. */
  final boolean isAdmittedBy(RetryPolicy policy) {
    boolean admitted = policy.admits(context.nextRandom());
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
    // Wait for the lock. Otherwise one software commit would use up the tries of all threads, and
    // send them all to software.
    var _ = SequenceLock.awaitFree(algorithm.hook());
    return true;
  }
}
