package dev.hunch.internal.atomic;

import dev.hunch.internal.config.AtomicSettings;
import dev.hunch.internal.config.AtomicSettings.AlgorithmName;
import dev.hunch.internal.htm.Hardware;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A way to run transactions. Two are the same object if they are equal, so that the hot path can
 * compare references.
 *
 * @param family transactions may run together only if they have the same one
 * @param hybrid null unless hardware is in use
 */
record Algorithm(Family family, Probe probe, @Nullable Hardware hybrid) {
  private static final Map<Family, Family> FAMILIES = new ConcurrentHashMap<>();
  private static final Map<Algorithm, Algorithm> UNPROBED = new ConcurrentHashMap<>();

  record Family(AlgorithmName name, int readBits, int writeBits) {}

  static Algorithm of(AtomicSettings settings, Probe probe, Hardware hardware) {
    Family wanted =
        switch (settings.algorithm()) {
          case AUTO -> new Family(AlgorithmName.NOREC, 0, 0);
          case TL2, TL2_EAGER, NOREC -> new Family(settings.algorithm(), 0, 0);
          case SIGNATURE, SIGNATURE_EAGER ->
              new Family(
                  settings.algorithm(),
                  settings.readSignatureBits(),
                  settings.writeSignatureBits());
        };
    Family family = FAMILIES.computeIfAbsent(wanted, _ -> wanted);
    Algorithm algorithm = new Algorithm(family, probe, hardware.isUsed() ? hardware : null);
    return probe.equals(Probe.NONE)
        ? UNPROBED.computeIfAbsent(algorithm, _ -> algorithm)
        : algorithm;
  }

  Transaction newTransaction(Seat seat) {
    return switch (family.name()) {
      case AUTO, NOREC ->
          hybrid == null
              ? new NorecTransaction(this, seat)
              : HybridTransaction.of(this, seat, hybrid);
      case TL2 -> new Tl2Transaction(this, seat, /* eager= */ false);
      case TL2_EAGER -> new Tl2Transaction(this, seat, /* eager= */ true);
      case SIGNATURE -> new SignatureTransaction(this, seat, /* eager= */ false);
      case SIGNATURE_EAGER -> new SignatureTransaction(this, seat, /* eager= */ true);
    };
  }
}
