package dev.hunch.internal.atomic.hardware;

import dev.hunch.internal.atomic.hardware.jextract.hunch_rtm_h;
import dev.hunch.internal.attempt.Driver;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/**
 * Calls the native module through the foreign function API. The module must be loaded first.
 *
 * <p>The calls that begin and end a transaction are critical: the thread does not change state, and
 * nothing on the return path aborts a transaction. jextract has no option for that, so their
 * handles are made here, from the addresses and descriptors that it generates. A commit may walk a
 * long log, which takes too long for a critical call, so it is an ordinary downcall.
 *
 * <p>Their arguments are numbers, not booleans. A branch that no dry run has taken would call the
 * JVM, and so abort the first real transaction.
 */
public final class Downcalls {
  // The values of "how": a real transaction, or a dry run.
  public static final int REAL = 0;
  public static final int DRY = 1;

  /** What {@link #begin} and {@link #beginChunk} return inside a transaction or a dry run. */
  public static final int STARTED = hunch_rtm_h.HUNCH_RTM_STARTED();

  private static final MethodHandle BEGIN =
      critical(hunch_rtm_h.hunch_rtm_begin$address(), hunch_rtm_h.hunch_rtm_begin$descriptor());
  private static final MethodHandle END =
      critical(hunch_rtm_h.hunch_rtm_end$address(), hunch_rtm_h.hunch_rtm_end$descriptor());
  private static final MethodHandle BEGIN_CHUNK =
      critical(
          hunch_rtm_h.hunch_rtm_begin_chunk$address(),
          hunch_rtm_h.hunch_rtm_begin_chunk$descriptor());
  private static final MethodHandle END_CHUNK =
      critical(
          hunch_rtm_h.hunch_rtm_end_chunk$address(), hunch_rtm_h.hunch_rtm_end_chunk$descriptor());
  private static final MethodHandle ABORT =
      critical(hunch_rtm_h.hunch_rtm_abort$address(), hunch_rtm_h.hunch_rtm_abort$descriptor());

  private Downcalls() {}

  static int commit(RtmContext context, long snapshot, int reads, int writes, HeldArenas held) {
    return hunch_rtm_h.hunch_rtm_commit(
        context.memory,
        snapshot,
        reads,
        writes,
        held.segment(0),
        held.segment(1),
        held.segment(2),
        held.segment(3));
  }

  /**
   * Returns {@link #STARTED}. If the transaction aborts, all that the thread has done since is
   * undone, and this call returns the result that {@link Outcome} describes.
   */
  public static int begin(RtmContext context, int how) {
    try {
      return (int) BEGIN.invokeExact(context.memory, how);
    } catch (Throwable thrown) {
      throw Driver.unwrapped(thrown);
    }
  }

  /** Commits. Does nothing outside a transaction. */
  public static void end(RtmContext context, int writes) {
    try {
      END.invokeExact(context.memory, writes);
    } catch (Throwable thrown) {
      throw Driver.unwrapped(thrown);
    }
  }

  /** Like {@link #begin}, for a chunk of an ordered loop. */
  public static int beginChunk(int how) {
    try {
      return (int) BEGIN_CHUNK.invokeExact(how);
    } catch (Throwable thrown) {
      throw Driver.unwrapped(thrown);
    }
  }

  /**
   * Commits if no earlier chunk is {@code uncommitted}, and else aborts as {@link Outcome#ORDER}.
   */
  public static void endChunk(int uncommitted) {
    try {
      END_CHUNK.invokeExact(uncommitted);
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
