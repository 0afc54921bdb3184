package dev.hunch.bench.transactions.bank;

import java.util.Optional;

/** A rival is one of the implementations that a table compares, and has one row in it. */
public interface Rival {
  String name();

  /** Whether this rival uses hardware transactions, and why. Empty unless the rival is Hunch. */
  Optional<Hardware> hardware();

  /** Whether the name has {@code htm=commit} or {@code htm=body}. */
  boolean requiresHardware();

  /** Whether the JVM needs some seconds before it runs at its steady speed. */
  boolean warmsSlowly();

  /** Says why this rival cannot be timed in this JVM, or is empty if it can. */
  default Optional<String> whyUnavailable() {
    return hardware()
        .flatMap(it -> it.whyMisleading(requiresHardware(), Hardware.processorHasRtm()));
  }

  /** Throws {@link IllegalArgumentException} if this rival cannot be timed in this JVM. */
  default void checkAvailable() {
    Optional<String> reason = whyUnavailable();
    if (reason.isPresent()) {
      throw new IllegalArgumentException(name() + " is unavailable: " + reason.get());
    }
  }
}
