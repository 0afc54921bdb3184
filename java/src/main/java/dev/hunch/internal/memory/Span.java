package dev.hunch.internal.memory;

import java.util.List;

/**
 * Regions that overlap, as one stretch of memory. Offsets count from its first byte, so a cell has
 * one offset whichever region it is reached through.
 */
public final class Span implements Store {
  private final Region[] regions;
  private final long start;

  public Span(List<Region> regions) {
    this.regions = regions.toArray(new Region[0]);
    long lowest = Long.MAX_VALUE;
    for (Region region : this.regions) {
      lowest = Math.min(lowest, region.start());
    }
    this.start = lowest;
  }

  public int size() {
    return regions.length;
  }

  public Region region(int index) {
    return regions[index];
  }

  /** Where a region of this span begins in it. */
  public long offsetOf(Region region) {
    return region.start() - start;
  }

  /** Whether every region begins a whole number of 8-byte words into the span. */
  public boolean isInStepWithWords() {
    for (Region region : regions) {
      if (offsetOf(region) % Long.BYTES != 0) {
        return false;
      }
    }
    return true;
  }

  public boolean isAlive() {
    for (Region region : regions) {
      if (!region.isAlive()) {
        return false;
      }
    }
    return true;
  }

  @Override
  public long load(long offset, int width) {
    Region region = holderOf(offset, width, false);
    return region.load(offset - offsetOf(region), width);
  }

  @Override
  public void apply(int op, long offset, long operand) {
    Region region = holderOf(offset, Op.width(op), true);
    region.apply(op, offset - offsetOf(region), operand);
  }

  /** A region that the whole cell lies in. */
  public Region holderOf(long offset, int width, boolean writable) {
    for (Region region : regions) {
      if (start + offset >= region.start()
          && start + offset + width <= region.end()
          && !(writable && region.readOnly)) {
        return region;
      }
    }
    throw new IndexOutOfBoundsException("No region holds " + width + " bytes at " + offset);
  }
}
