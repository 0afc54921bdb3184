package dev.hunch.internal.atomic;

import org.jspecify.annotations.Nullable;

/** Tells whether a block can be undone and run again. Any thread may ask. */
public interface EffectCheck {
  /** For blocks that are known, or trusted, to change only Hunch memory. */
  EffectCheck NONE = _ -> null;

  /**
   * Why the block must run serially, and so only once; null if it need not. Never called during a
   * serial run.
   */
  @Nullable String whySerial(Object body);

  /**
   * Whether a block that need not run serially is known to allocate nothing and reach no barrier,
   * so that all of it may run in a hardware transaction.
   */
  default boolean suitsHardware(Object body) {
    return false;
  }
}
