package dev.hunch.internal.memory;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.reflect.Array;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Describes the memory behind one Hunch array or {@code TxSegment}. It holds no state of any loop,
 * so loops can share it. Its fields are public because specialised code reads them.
 */
public final class ArrayData {
  /** The size of the table in which an attempt finds its view of an array. */
  public static final int CACHE_SIZE = 128;

  /** No array is this long, and the offset of no smaller index overflows. */
  public static final long HUGE_INDEX = 1L << 59;

  /** The JDK's class of off-heap segments, which specialised code cannot name. */
  public static final Class<?> NATIVE_CLASS = MemorySegment.NULL.getClass();

  /** Incremented atomically by any thread that creates an array. */
  private static final AtomicInteger NEXT_CACHE_INDEX = new AtomicInteger();

  /** Never started. It is used only to ask a segment whether other threads may access it. */
  private static final Thread OTHER_THREAD = unstartedThread();

  public final MemorySegment segment;

  public final boolean readOnly;

  /** In elements. */
  public final long length;

  public final Cells cells;

  /** The Java array behind a heap segment; null if it is native, or read-only and so hides it. */
  public final @Nullable Object heapBase;

  /**
   * The wrapped Java array, if the segment covers all of it and the element types match; otherwise
   * null.
   */
  public final @Nullable Object array;

  /**
   * Where the array starts. A Java array gets a synthetic address, so two cells at one address are
   * known to be the same only if they have the same {@link #heapBase}.
   */
  public final long address;

  // How many elements a block's copy may read and write on its fast path: none until
  // allowFastPaths() has found that it may. Set by any thread, plainly: a stale zero only costs
  // time.
  public long fastReads;
  public long fastWrites;

  private final int elementBytes;
  private final long start;
  private final long bytes;
  private final long maxAlignment;

  /**
   * When the array was created, so that one reading of the memory map serves all earlier arrays.
   */
  private final long madeAt = System.nanoTime();

  /**
   * Null until it is known. Written by any thread, plainly, which is safe because a backing is
   * immutable.
   */
  private @Nullable Backing backing;

  /**
   * Where an attempt looks first for its view of this array. Any thread may change it, plainly: it
   * is a hint, checked on every use.
   */
  public int cacheIndex = NEXT_CACHE_INDEX.getAndIncrement() & (CACHE_SIZE - 1);

  /**
   * @param type the {@link Op} type of its elements
   * @throws IllegalArgumentException if the segment is confined, or not a whole number of elements
   */
  public ArrayData(MemorySegment segment, int type) {
    this.elementBytes = Op.width(type);
    Objects.requireNonNull(segment, "segment");
    if (!isForAllThreads(segment)) {
      throw new IllegalArgumentException(
          "Memory from a confined arena cannot be used by several threads;"
              + " use Arena.ofShared(), Arena.ofAuto() or Arena.global()");
    }
    if (segment.byteSize() % elementBytes != 0) {
      throw new IllegalArgumentException(
          "A segment of %d bytes is not a whole number of %d-byte elements"
              .formatted(segment.byteSize(), elementBytes));
    }
    this.segment = segment;

    this.readOnly = segment.isReadOnly();
    this.length = segment.byteSize() / elementBytes;
    this.heapBase = segment.heapBase().orElse(null);
    if (heapBase != null) {
      WrappedTypes.add(heapBase.getClass());
    }
    boolean whole =
        heapBase != null && typeOf(heapBase) == type && Array.getLength(heapBase) == length;
    this.array = whole ? heapBase : null;
    this.start = segment.address();
    this.address = ((System.identityHashCode(heapBase) * Hashing.GOLDEN_RATIO) << 3) + start;
    this.bytes = segment.byteSize();
    // A heap array is no more aligned than its elements. Too low a value only costs a real check.
    this.maxAlignment = segment.isNative() ? Long.MAX_VALUE : segment.maxByteAlignment();
    this.cells = Cells.BY_SEGMENT_CLASS.get(segment.getClass());
    // A site that never leaves its fast path is compiled without the general one, and its checks
    // can then leave a loop.
    this.backing = Backings.known(segment);
    if (backing != null) {
      allowFastPaths();
    }
  }

  /** False for a segment of a confined arena. */
  public static boolean isForAllThreads(MemorySegment segment) {
    return segment.isAccessibleBy(OTHER_THREAD);
  }

  /** The address, or for heap memory the offset in its Java array. */
  public long start() {
    return start;
  }

  public long end() {
    return start + bytes;
  }

  public boolean overlaps(ArrayData other) {
    // Equal offsets in different Java arrays are no overlap. Only the JDK can tell, since a
    // read-only segment hides its array.
    return start() < other.end()
        && other.start() < end()
        && segment.asOverlappingSlice(other.segment).isPresent();
  }

  public Backing backing() {
    Backing known = backing;
    if (known == null) {
      known = Backings.of(segment, madeAt);
      backing = known;
    }
    return known;
  }

  /**
   * The number of the aligned word that holds the byte at this offset. It is the same in all known
   * mappings of a file.
   */
  public long wordAt(long offset) {
    return (address + backing().shift + offset) >>> 3;
  }

  /** Whether the array may have aliases that {@link #wordAt} does not show. */
  public boolean hidesAliases() {
    return fastReads == 0 && (backing().hidesTwins() || (heapBase == null && !segment.isNative()));
  }

  /**
   * Opens the fast paths, if the array is aligned, has real bounds, and hides no alias. Finding
   * that may need the memory map, and then waits for the first access.
   */
  public void allowFastPaths() {
    if (start % elementBytes == 0 && bytes < Backings.UNBOUNDED && !hidesAliases()) {
      fastWrites = readOnly ? 0 : length;
      fastReads = length;
    }
  }

  /** The offset of an element, whose width is {@code 1 << shift}. Throws if there is none. */
  public long offsetOf(long index, int shift) {
    return Objects.checkIndex(index, length) << shift;
  }

  public boolean isAlive() {
    return segment.scope().isAlive();
  }

  /** Throws what the segment would for a store: read-only first, then bounds and alignment. */
  public void checkStore(ValueLayout layout, long offset) {
    if (readOnly) {
      segment.asSlice(0, 0).fill((byte) 0);
    }
    checkLoad(layout, offset);
  }

  /** Throws as the segment would if a value of this layout cannot lie at the offset. */
  public void checkLoad(ValueLayout layout, long offset) {
    long alignment = layout.byteAlignment();
    if (offset < 0
        || offset > bytes - layout.byteSize()
        || alignment > maxAlignment
        || ((start + offset) & (alignment - 1)) != 0) {
      var _ = layout.varHandle().get(segment, offset);
    }
  }

  public long load(long offset, int width) {
    return cells.load(segment, offset, width);
  }

  public void apply(int op, long offset, long operand) {
    cells.apply(segment, op, offset, operand);
  }

  /** Switches on the class name, since a switch on types is slow to link. */
  private static int typeOf(Object array) {
    return switch (array.getClass().getName()) {
      case "[D" -> Op.DOUBLE;
      case "[F" -> Op.FLOAT;
      case "[J" -> Op.LONG;
      case "[I" -> Op.INT;
      case "[B" -> Op.BYTE;
      default -> Op.SHORT;
    };
  }

  private static Thread unstartedThread() {
    Thread thread = new Thread(null, null, "hunch-never-started", 0, false);
    thread.setContextClassLoader(null);
    return thread;
  }
}
