package dev.hunch.internal.tx;

import dev.hunch.Tx;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.memory.Regions;
import java.lang.foreign.MemorySegment;
import java.nio.Buffer;
import org.jspecify.annotations.Nullable;

/**
 * What specialised code looks up once for an array, and then keeps in locals for all its accesses.
 * A look-up has no effect, since the code may never get to an access. Null says that the accesses
 * must go the long way, which throws or makes the view.
 */
public final class Binder {
  static {
    // The JIT inlines no method whose signature names a class that is not loaded, and isOpen has
    // one.
    var _ = Class.forName(Buffer.class.getModule(), "jdk.internal.access.foreign.UnmapperProxy");
  }

  private Binder() {}

  /** The buffer for an attempt that runs in place, and so reads memory as it is. */
  public static @Nullable Buffer toReadInPlace(Object array, @Nullable Tx tx) {
    return tx instanceof Attempt attempt && attempt.owner == Thread.currentThread()
        ? Regions.of(array).buffer
        : null;
  }

  /** The buffer, if the attempt's view lets it read memory as it is. */
  public static @Nullable Buffer toReadPlainly(Object array, @Nullable Tx tx) {
    View view = viewOf(array, tx);
    return view != null && view.plainReads ? Regions.of(array).buffer : null;
  }

  public static @Nullable Buffer toReadThrough(Object array, @Nullable View view) {
    return view == null ? null : Regions.of(array).buffer;
  }

  public static @Nullable Buffer toWriteThrough(Object array, @Nullable View view) {
    return view == null ? null : Regions.of(array).writableBuffer;
  }

  /**
   * Whether the buffer's arena is open, asked so that the JIT learns all that an access checks. It
   * could not move those checks out of a loop itself, since they serve all the buffers of the JVM,
   * with and without arenas, and it has seen them go both ways.
   */
  public static boolean isOpen(Buffer buffer) {
    if (!buffer.isDirect()) {
      return true;
    }
    MemorySegment segment = MemorySegment.ofBuffer(buffer);
    return Region.isShared(segment) && segment.scope().isAlive();
  }

  public static @Nullable View viewOf(Object array, @Nullable Tx tx) {
    if (!(tx instanceof Attempt attempt) || attempt.owner != Thread.currentThread()) {
      return null;
    }
    var seats = attempt.seats;
    if (seats == null) {
      return PlainView.ANY;
    }
    Region region = Regions.of(array);
    View view = seats[region.seat];
    return view != null && view.region == region ? view : null;
  }
}
