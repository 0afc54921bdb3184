package dev.hunch.internal.atomic.hardware;

import static dev.hunch.internal.memory.Hashing.GOLDEN_RATIO;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.hunch.internal.atomic.hardware.jextract.hunch_rtm_context;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;

/**
 * Wraps a {@code hunch_rtm_context}, the native memory of one descriptor. Only the descriptor's
 * holder writes it. The counts are written and read opaquely, so that any thread may read them.
 */
public final class RtmContext {
  private static final int TWO_CACHE_LINES = 128;
  private static final VarHandle LONG = JAVA_LONG.varHandle();

  /** Never freed, so a downcall need not hold its arena. */
  final MemorySegment memory = Arena.global().allocate(hunch_rtm_context.sizeof(), TWO_CACHE_LINES);

  private long random;

  RtmContext(MemorySegment lock) {
    hunch_rtm_context.lock(memory, lock);
  }

  /** A pseudo-random number. Its high bits are spread evenly, even over every n-th call. */
  public long nextRandom() {
    random += GOLDEN_RATIO;
    return random;
  }

  /** Counts a transaction that was not even started. The module counts the others. */
  int refuse(Outcome cause) {
    LONG.setOpaque(memory, offsetOfCount(cause), count(cause) + 1);
    return cause.code;
  }

  long count(Outcome outcome) {
    return (long) LONG.getOpaque(memory, offsetOfCount(outcome));
  }

  private static long offsetOfCount(Outcome outcome) {
    return hunch_rtm_context.counts$offset() + (long) outcome.code * Long.BYTES;
  }
}
