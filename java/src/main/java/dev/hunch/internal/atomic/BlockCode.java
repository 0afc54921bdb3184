package dev.hunch.internal.atomic;

import dev.hunch.internal.attempt.Kernels;
import org.jspecify.annotations.Nullable;

/** Supplies the code for one class of block, and tells how it may run. Any thread may ask. */
public interface BlockCode {
  /**
   * The ways in which a block may run optimistically, and so more than once.
   *
   * @param copy null if it has no copy that may run
   * @param whySerial why the unchanged block must run serially, and so only once; null if it need
   *     not
   * @param isCopyOnly whether it must do so even without a cause, since only the copy notices code
   *     that another thread has just published
   */
  record Ways(@Nullable BlockCopy copy, @Nullable String whySerial, boolean isCopyOnly) {
    /** For a block that is known, or trusted, to change only Hunch memory. */
    public static final Ways UNCHANGED = new Ways(null, null, false);

    public static Ways serially(String why) {
      return new Ways(null, why, false);
    }

    @Nullable BlockCopy copyIfDue() {
      return copy != null && copy.isDue() ? copy : null;
    }

    public boolean allowsNone() {
      return copy == null && whySerial != null;
    }
  }

  /** The kernels that run the block unchanged, through views. */
  Kernels kernelsFor(Object body);

  /** Never called during a serial run. */
  default Ways waysOf(Object body) {
    return Ways.UNCHANGED;
  }

  /** Called when the copy has ended at a barrier, which a new analysis may get past. */
  default void metBarrier() {}

  /**
   * Whether a block is known to allocate nothing and reach no barrier, so that all of it may run in
   * a hardware transaction.
   */
  default boolean suitsHardware(Object body) {
    return false;
  }
}
