package dev.hunch.internal.attempt;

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
    Region region = Regions.of(array);
    return view == null || region.readOnly ? null : region.buffer;
  }

  /** The segment of a {@code TxSegment}, if the attempt has a view of it. */
  public static @Nullable MemorySegment segmentOf(Object memory, @Nullable View view) {
    return view == null ? null : Regions.of(memory).segment;
  }

  /** The Java array that an array wraps, if a buffer was found for it. */
  public static @Nullable Object javaArrayOf(Object array, @Nullable Buffer buffer) {
    return buffer == null ? null : Regions.of(array).array;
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
