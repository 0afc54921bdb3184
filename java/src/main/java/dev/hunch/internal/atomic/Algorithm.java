package dev.hunch.internal.atomic;

import dev.hunch.internal.atomic.hardware.Hardware;
import dev.hunch.internal.settings.AtomicSettings;
import dev.hunch.internal.settings.AtomicSettings.AlgorithmName;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Identifies a way to run transactions. Equal algorithms are the same object, so that the hot path
 * can compare references.
 *
 * @param family transactions may run together only if they have the same one
 * @param hybrid null unless hardware is in use
 */
public record Algorithm(
    Family family, TransactionHook hook, @Nullable Hardware hybrid, Factory factory) {
  private static final Map<List<Object>, Family> FAMILIES = new ConcurrentHashMap<>();
  private static final Map<List<Object>, Algorithm> UNHOOKED = new ConcurrentHashMap<>();

  /** Creates the transactions, so that this package need not depend on the algorithms. */
  public interface Factory {
    Transaction create(Algorithm algorithm, TxDescriptor descriptor);
  }

  /**
   * An algorithm and its signature sizes. Transactions of one family detect each other's conflicts.
   */
  public record Family(AlgorithmName name, int readBits, int writeBits) {}

  static Algorithm of(
      AtomicSettings settings, TransactionHook hook, Hardware hardware, Factory factory) {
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
    List<Object> sizes = List.of(wanted.name(), wanted.readBits(), wanted.writeBits());
    Family family = FAMILIES.computeIfAbsent(sizes, _ -> wanted);
    Algorithm algorithm = new Algorithm(family, hook, hardware.isUsed() ? hardware : null, factory);
    return hook.equals(TransactionHook.NONE)
        ? UNHOOKED.computeIfAbsent(
            List.of(sizes, hardware.isUsed() ? hardware : "", factory), _ -> algorithm)
        : algorithm;
  }

  /** Whether its transactions can use {@link OwnDescriptors}. */
  boolean allowsLazyEntry() {
    return hybrid == null && family.name() == AlgorithmName.NOREC;
  }

  Transaction newTransaction(TxDescriptor descriptor) {
    return factory.create(this, descriptor);
  }
}
