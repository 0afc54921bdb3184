package dev.hunch.internal.atomic.hardware;

import dev.hunch.internal.atomic.hardware.jextract.hunch_rtm_h;
import dev.hunch.internal.attempt.Driver;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/**
 * The FFI binding. Needs the module loaded.
 *
 * <p>The calls are critical: the thread does not change state, and the return path has nothing in
 * it that aborts a transaction. jextract has no option for that, so the handles are made here, from
 * the addresses and descriptors that it generates.
 */
public final class Downcalls {
  /** What {@link #begin} returns inside a transaction. */
  public static final int STARTED = hunch_rtm_h.HUNCH_RTM_STARTED();

  private static final MethodHandle COMMIT =
      critical(hunch_rtm_h.hunch_rtm_commit$address(), hunch_rtm_h.hunch_rtm_commit$descriptor());
  private static final MethodHandle BEGIN =
      critical(hunch_rtm_h.hunch_rtm_begin$address(), hunch_rtm_h.hunch_rtm_begin$descriptor());
  private static final MethodHandle END =
      critical(hunch_rtm_h.hunch_rtm_end$address(), hunch_rtm_h.hunch_rtm_end$descriptor());
  private static final MethodHandle ABORT =
      critical(hunch_rtm_h.hunch_rtm_abort$address(), hunch_rtm_h.hunch_rtm_abort$descriptor());

  private Downcalls() {}

  static int commit(Lane lane, long snapshot, int reads, int writes, HeldArenas held) {
    try {
      return (int)
          COMMIT.invokeExact(
              lane.memory,
              snapshot,
              reads,
              writes,
              held.segment(0),
              held.segment(1),
              held.segment(2),
              held.segment(3));
    } catch (Throwable thrown) {
      throw Driver.unwrapped(thrown);
    }
  }

  /**
   * Returns {@link #STARTED}. If the transaction aborts, all that the thread has done since is
   * undone, and this call returns the {@link Outcome#code} instead.
   */
  public static int begin(Lane lane) {
    try {
      return (int) BEGIN.invokeExact(lane.memory);
    } catch (Throwable thrown) {
      throw Driver.unwrapped(thrown);
    }
  }

  /** Commits. Does nothing outside a transaction. */
  public static void end(Lane lane, boolean wrote) {
    try {
      END.invokeExact(lane.memory, wrote ? 1 : 0);
    } catch (Throwable thrown) {
      throw Driver.unwrapped(thrown);
    }
  }

  /** Aborts as {@link Outcome#UNSUPPORTED}. Does nothing outside a transaction. */
  public static void abort() {
    try {
      ABORT.invokeExact();
    } catch (Throwable thrown) {
      throw Driver.unwrapped(thrown);
    }
  }

  private static MethodHandle critical(MemorySegment address, FunctionDescriptor descriptor) {
    return Linker.nativeLinker().downcallHandle(address, descriptor, Linker.Option.critical(false));
  }
}
