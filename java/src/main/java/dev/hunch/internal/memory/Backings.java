package dev.hunch.internal.memory;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the {@link Backing} of a segment. The JDK cannot tell: neither a typed view of a mapped
 * buffer nor a reinterpreted mapping says that it is mapped. Thread-safe.
 *
 * <p>Reading the {@link MemoryMap} takes longer than a short round, so answers are kept. Addresses
 * are reused, so an answer holds only for the segment that it was found for, or for that segment's
 * scope if the scope keeps the pages mapped.
 */
public final class Backings {
  /**
   * The class of scope that the JDK gives to a segment over an NIO buffer. The sample is direct,
   * since the first heap segment makes the JIT discard all code that it has compiled for segments.
   */
  private static final Class<?> WRAPPER_SCOPE =
      MemorySegment.ofBuffer(ByteBuffer.allocateDirect(0)).scope().getClass();

  /** A segment this long is a C pointer of unknown length, and is judged by where it starts. */
  static final long UNBOUNDED = 1L << 47;

  private static final BackingCache CACHE = new BackingCache();

  /**
   * The last map that was read. Replaced by any thread; volatile. A race that installs an older map
   * costs only another reading.
   */
  private static volatile @Nullable MemoryMap latest;

  private Backings() {}

  public static Backing of(MemorySegment segment) {
    Backing known = known(segment);
    return known != null ? known : find(segment, System.nanoTime());
  }

  /**
   * As {@link #of(MemorySegment)}, but reuses a map that was read after {@code time}.
   *
   * @param time a {@link System#nanoTime} at which the segment already existed
   */
  public static Backing of(MemorySegment segment, long time) {
    Backing known = known(segment);
    return known != null ? known : find(segment, time);
  }

  /** Records that a segment is no file, which saves a reading of the memory map. */
  public static void noteAnonymous(MemorySegment segment) {
    CACHE.put(segment, firstPage(segment), lastPage(segment), Backing.ANONYMOUS);
  }

  /** The backing, or null if the memory map would have to be read. It allocates nothing. */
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

  /** The backing as far as the JDK's own methods show it, for systems without a memory map. */
  static Backing guess(MemorySegment segment) {
    return segment.isMapped() || segment.scope().getClass() == WRAPPER_SCOPE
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
    Object key = holdsForScope(segment, backing) ? segment.scope() : segment;
    CACHE.put(key, firstPage(segment), lastPage(segment), backing);
    return backing;
  }

  /**
   * Whether the answer stays true while the segment's scope lives. A scope keeps what was mapped or
   * allocated in it, but not a file that was only reinterpreted. The global scope proves nothing,
   * since every C pointer has it.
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
