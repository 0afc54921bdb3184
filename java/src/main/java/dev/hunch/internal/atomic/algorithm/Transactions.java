package dev.hunch.internal.atomic.algorithm;

import dev.hunch.internal.atomic.Algorithm;
import dev.hunch.internal.atomic.Transaction;
import dev.hunch.internal.atomic.TxDescriptor;
import dev.hunch.internal.atomic.hardware.Hardware;

/** Creates the transaction for each value of {@code hunch.atomic}. */
public final class Transactions {
  public static final Algorithm.Factory FACTORY = Transactions::create;

  private Transactions() {}

  private static Transaction create(Algorithm algorithm, TxDescriptor descriptor) {
    Hardware hybrid = algorithm.hybrid();
    return switch (algorithm.family().name()) {
      case AUTO, NOREC ->
          hybrid == null
              ? new NorecTransaction(algorithm, descriptor)
              : HybridTransaction.of(algorithm, descriptor, hybrid);
      case TL2 -> new Tl2Transaction(algorithm, descriptor, /* eager= */ false);
      case TL2_EAGER -> new Tl2Transaction(algorithm, descriptor, /* eager= */ true);
      case SIGNATURE -> new SignatureTransaction(algorithm, descriptor, /* eager= */ false);
      case SIGNATURE_EAGER -> new SignatureTransaction(algorithm, descriptor, /* eager= */ true);
    };
  }
}
