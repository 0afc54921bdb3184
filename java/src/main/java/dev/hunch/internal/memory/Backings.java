package dev.hunch.internal.memory;

import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * Finds the {@link Backing} of a segment. The JDK cannot tell: neither a typed view of a mapped
 * buffer nor a reinterpreted mapping says that it is mapped. Thread-safe.
 *
 * <p>Reading the {@link MemoryMap} takes longer than a short round, so answers are kept. Addresses
 * are used again, so an answer holds only for the segment that it was found for, or for its scope
 * if that keeps the pages as they are.
 */
public final class Backings {
  /** The kind of scope that the JDK gives to a segment over an array or an NIO buffer. */
  private static final Class<?> BORROWED = MemorySegment.ofArray(new byte[0]).scope().getClass();

  /** A segment this long is a C pointer of unknown length, and is judged by where it starts. */
  private static final long UNBOUNDED = 1L << 47;

  private static final BackingCache CACHE = new BackingCache();

  /** Replaced by any thread; volatile. One that is older than its forerunner only costs a read. */
  private static volatile @Nullable MemoryMap latest;

  private Backings() {}

  public static Backing of(MemorySegment segment) {
    Backing known = known(segment);
    return known != null ? known : find(segment, System.nanoTime());
  }

  /**
   * The same, where one reading of the map may serve many segments.
   *
   * @param time a {@link System#nanoTime} at which the segment already existed
   */
  public static Backing of(MemorySegment segment, long time) {
    Backing known = known(segment);
    return known != null ? known : find(segment, time);
  }

  /** Null if it would take the map to tell. It allocates nothing. */
  public static @Nullable Backing known(MemorySegment segment) {
    if (!segment.isNative() || segment.byteSize() == 0) {
      return Backing.ANONYMOUS;
    }
    if (!MemoryMap.IS_AVAILABLE) {
      return guess(segment);
    }
    Backing shared = CACHE.get(segment.scope(), firstPage(segment), lastPage(segment));
    return shared != null && holdsForScope(segment, shared)
        ? shared
        : CACHE.get(segment, firstPage(segment), lastPage(segment));
  }

  /** By the JDK's evidence alone. */
  static Backing guess(MemorySegment segment) {
    return segment.isMapped() || segment.scope().getClass() == BORROWED
        ? Backing.ANY_FILE
        : Backing.ANONYMOUS;
  }

  private static Backing find(MemorySegment segment, long time) {
    MemoryMap map = latest;
    if (map == null || map.time - time <= 0) {
      map = MemoryMap.read();
      latest = map;
    }
    Backing backing = map.backingOf(firstPage(segment), lastPage(segment));
    if (segment.isMapped() && !backing.mayBeFile()) {
      backing = Backing.ANY_FILE;
    }
    Object witness = holdsForScope(segment, backing) ? segment.scope() : segment;
    CACHE.put(witness, firstPage(segment), lastPage(segment), backing);
    return backing;
  }

  /**
   * A scope keeps what was mapped or allocated in it. It does not keep a file that was only
   * reinterpreted, and the global scope is also that of every C pointer.
   */
  private static boolean holdsForScope(MemorySegment segment, Backing backing) {
    return segment.isMapped()
        ? backing.mayBeFile()
        : !backing.mayBeFile() && !segment.scope().equals(MemorySegment.NULL.scope());
  }

  private static long firstPage(MemorySegment segment) {
    return segment.address() >>> Backing.PAGE_SHIFT;
  }

  private static long lastPage(MemorySegment segment) {
    long bytes = segment.byteSize() < UNBOUNDED ? segment.byteSize() : 1;
    return (segment.address() + bytes - 1) >>> Backing.PAGE_SHIFT;
  }
}
