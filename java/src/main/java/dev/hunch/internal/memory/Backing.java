package dev.hunch.internal.memory;

import static dev.hunch.internal.memory.Hashing.GOLDEN_RATIO;

import java.lang.foreign.MemorySegment;

/**
 * Says whether a segment maps a file, and which; {@link Backings} finds it. A file matters for two
 * reasons. It outlives the process, so it must get only valid writes, in order. And it can be
 * mapped at several addresses.
 *
 * <p>Two mappings of the same bytes at different addresses are <i>twins</i>. Hunch never assumes
 * that twins hold the same values: a private mapping does not, and Btrfs gives a snapshot of a file
 * the same device and inode numbers as the file.
 */
public final class Backing {
  /** A Java array, or native memory that is no file. */
  static final Backing ANONYMOUS = new Backing(0, 0, 0);

  /** A single mapping of an unknown file. */
  static final Backing ANY_FILE = new Backing(0, 0, 0);

  /** Unknown memory. It may span several mappings, so two parts of it may even be twins. */
  static final Backing UNKNOWN = new Backing(0, 0, 0);

  /** No system has smaller pages. */
  static final int PAGE_SHIFT = 12;

  private final long device;

  /** Zero unless the file is known. */
  private final long inode;

  /**
   * Adding this to an address gives a synthetic address that is the same in every twin. It is a
   * whole number of pages, and zero unless the file is known.
   */
  public final long shift;

  private Backing(long device, long inode, long shift) {
    this.device = device;
    this.inode = inode;
    this.shift = shift;
  }

  /** For a mapping that has the byte at {@code offset} of a file at {@code address}. */
  static Backing ofFile(long device, long inode, long offset, long address) {
    long base = ((device * GOLDEN_RATIO + inode) * GOLDEN_RATIO) & (-1L << PAGE_SHIFT);
    return new Backing(device, inode, base + offset - address);
  }

  public boolean mayBeFile() {
    return this != ANONYMOUS;
  }

  /** Whether it may have a twin that {@link #shift} does not show. */
  public boolean hidesTwins() {
    return this == ANY_FILE || this == UNKNOWN;
  }

  /** Whether a segment with this backing, and one with another, may be twins. */
  public boolean mayAlias(MemorySegment mine, Backing other, MemorySegment theirs) {
    if (!mayBeFile() || !other.mayBeFile()) {
      return false;
    }
    long gap = theirs.address() - mine.address();
    if (hidesTwins() || other.hidesTwins()) {
      // Segments that share an address are parts of one mapping.
      return this == UNKNOWN || other == UNKNOWN || !overlap(mine, theirs, gap);
    }
    return isSameFile(other)
        && shift != other.shift
        && overlap(mine, theirs, gap + other.shift - shift);
  }

  /** Whether two neighbouring mappings act as one. */
  boolean continues(Backing other) {
    return isSameFile(other) && shift == other.shift && hidesTwins() == other.hidesTwins();
  }

  private boolean isSameFile(Backing other) {
    return device == other.device && inode == other.inode;
  }

  /** Uses the gap between the starts, since the end of an unbounded segment would overflow. */
  private static boolean overlap(MemorySegment first, MemorySegment second, long gap) {
    return gap >= 0 ? gap < first.byteSize() : -gap < second.byteSize();
  }
}
