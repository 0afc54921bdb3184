package dev.hunch.internal.atomic;

import dev.hunch.internal.config.AtomicSettings;
import dev.hunch.internal.config.AtomicSettings.AlgorithmName;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A way to run transactions. Two are the same object if they are equal, so that the hot path can
 * compare references.
 *
 * @param family transactions may run together only if they have the same one
 */
record Algorithm(Family family, Probe probe) {
  private static final Map<Family, Family> FAMILIES = new ConcurrentHashMap<>();
  private static final Map<Family, Algorithm> UNPROBED = new ConcurrentHashMap<>();

  record Family(AlgorithmName name, int readBits, int writeBits) {}

  static Algorithm of(AtomicSettings settings, Probe probe) {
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
    return probe.equals(Probe.NONE)
        ? UNPROBED.computeIfAbsent(family, _ -> new Algorithm(family, probe))
        : new Algorithm(family, probe);
  }

  Transaction newTransaction(Seat seat) {
    return switch (family.name()) {
      case AUTO, NOREC -> new NorecTransaction(this, seat);
      case TL2 -> new Tl2Transaction(this, seat, /* eager= */ false);
      case TL2_EAGER -> new Tl2Transaction(this, seat, /* eager= */ true);
      case SIGNATURE -> new SignatureTransaction(this, seat, /* eager= */ false);
      case SIGNATURE_EAGER -> new SignatureTransaction(this, seat, /* eager= */ true);
    };
  }
}
