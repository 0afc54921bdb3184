package dev.hunch.internal.atomic.hardware;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.hunch.internal.atomic.hardware.jextract.hunch_rtm_cell;
import dev.hunch.internal.atomic.hardware.jextract.hunch_rtm_context;
import dev.hunch.internal.atomic.hardware.jextract.hunch_rtm_h;
import java.lang.foreign.MemorySegment;

/**
 * Lists a block's reads and then its writes, by address, in native memory, for one hardware
 * transaction to commit.
 */
public final class NativeLog {
  private static final int MOST_CELLS = hunch_rtm_h.HUNCH_RTM_LOG_CELLS();
  private static final long CELL_BYTES = hunch_rtm_cell.sizeof();

  private final RtmContext context;
  private final Binding binding;
  private final HeldArenas held = new HeldArenas();
  private int reads;
  private int size;
  private boolean fits;
  private boolean holdsAll;

  public NativeLog(RtmContext context, Binding binding) {
    this.context = context;
    this.binding = binding;
  }

  /** Empties the log. Returns false if that many cells do not fit, and then none may be added. */
  public boolean start(int readCount, int writeCount) {
    held.clear();
    holdsAll = true;
    reads = readCount;
    size = 0;
    fits = readCount <= MOST_CELLS - writeCount;
    return fits;
  }

  /** Adds a cell at an offset that has been checked, with an {@code Op} and its value. */
  public void add(MemorySegment segment, long offset, int op, long value) {
    holdsAll &= held.tryHold(segment);
    long at = hunch_rtm_context.log$offset() + size * CELL_BYTES;
    context.memory.set(JAVA_LONG, at + hunch_rtm_cell.address$offset(), segment.address() + offset);
    context.memory.set(JAVA_LONG, at + hunch_rtm_cell.value$offset(), value);
    context.memory.set(JAVA_LONG, at + hunch_rtm_cell.op$offset(), op);
    size++;
  }

  /**
   * Makes one attempt, which may be repeated, and returns its result.
   *
   * @param snapshot a value of the sequence lock at which all reads were valid
   */
  public int commit(long snapshot) {
    if (!fits) {
      return context.refuse(Outcome.CAPACITY);
    }
    if (!holdsAll) {
      return context.refuse(Outcome.UNSUPPORTED);
    }
    try {
      return binding.commit(context, snapshot, reads, size - reads, held);
    } catch (IllegalStateException closed) {
      // The software commit handles cells whose arena is closed.
      return context.refuse(Outcome.UNSUPPORTED);
    }
  }
}
