package dev.hunch.bench.transactions.bank;

import java.util.Optional;

/** A row in a comparison of hardware with software. */
public interface Rival {
  String name();

  /** Empty unless it is Hunch. */
  Optional<Hardware> hardware();

  /** Whether the name has {@code htm=commit} or {@code htm=body}. */
  boolean requiresHardware();

  /** Whether the JVM needs some seconds before it runs at its steady speed. */
  boolean warmsSlowly();

  /** Empty if it can be timed in this JVM as what its name says. */
  default Optional<String> whyUnavailable() {
    return hardware()
        .flatMap(it -> it.whyMisleading(requiresHardware(), Hardware.processorHasRtm()));
  }

  /** Refuses an unavailable one with {@link IllegalArgumentException}. */
  default void checkAvailable() {
    Optional<String> reason = whyUnavailable();
    if (reason.isPresent()) {
      throw new IllegalArgumentException(name() + " is unavailable: " + reason.get());
    }
  }
}
