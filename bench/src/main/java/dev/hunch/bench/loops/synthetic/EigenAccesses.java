package dev.hunch.bench.loops.synthetic;

/** The accesses of one iteration of {@link EigenBench}, drawn one at a time. */
final class EigenAccesses {
  private final int iteration;
  private final int cells;

  private int left;
  private int readsLeft;
  private int writesLeft;

  // The access that was drawn last. It is a reduction if it is neither a read nor a write.
  int cell;
  boolean isRead;
  boolean isWrite;

  EigenAccesses(int iteration, int cells, int count, int reads, int writes) {
    this.iteration = iteration;
    this.cells = cells;
    this.left = count;
    this.readsLeft = reads;
    this.writesLeft = writes;
  }

  /** Draws another access, unless there is none. */
  boolean next() {
    if (left == 0) {
      return false;
    }
    long bits = randomBits();
    cell = below((int) (bits >>> Integer.SIZE), cells);
    int pick = below((int) bits, left--);
    isRead = pick < readsLeft;
    isWrite = !isRead && pick < readsLeft + writesLeft;
    if (isRead) {
      readsLeft--;
    } else if (isWrite) {
      writesLeft--;
    }
    return true;
  }

  /**
   * Uses SplitMix64's mixing function. A shared generator would make each iteration depend on the
   * one before.
   */
  private long randomBits() {
    long bits = (((long) iteration << Integer.SIZE) + left) * 0x9E37_79B9_7F4A_7C15L;
    bits = (bits ^ (bits >>> 30)) * 0xBF58_476D_1CE4_E5B9L;
    bits = (bits ^ (bits >>> 27)) * 0x94D0_49BB_1331_11EBL;
    return bits ^ (bits >>> 31);
  }

  private static int below(int bits, int bound) {
    return (int) (((bits & 0xFFFF_FFFFL) * bound) >>> Integer.SIZE);
  }
}
