package dev.hunch.internal.atomic.algorithm;

import dev.hunch.internal.atomic.Algorithm;
import dev.hunch.internal.atomic.Seat;
import dev.hunch.internal.atomic.Transaction;
import dev.hunch.internal.atomic.hardware.Hardware;

/** The transaction for each value of {@code hunch.atomic}. */
public final class Transactions {
  public static final Algorithm.Factory FACTORY = Transactions::create;

  private Transactions() {}

  private static Transaction create(Algorithm algorithm, Seat seat) {
    Hardware hybrid = algorithm.hybrid();
    return switch (algorithm.family().name()) {
      case AUTO, NOREC ->
          hybrid == null
              ? new NorecTransaction(algorithm, seat)
              : HybridTransaction.of(algorithm, seat, hybrid);
      case TL2 -> new Tl2Transaction(algorithm, seat, /* eager= */ false);
      case TL2_EAGER -> new Tl2Transaction(algorithm, seat, /* eager= */ true);
      case SIGNATURE -> new SignatureTransaction(algorithm, seat, /* eager= */ false);
      case SIGNATURE_EAGER -> new SignatureTransaction(algorithm, seat, /* eager= */ true);
    };
  }
}
