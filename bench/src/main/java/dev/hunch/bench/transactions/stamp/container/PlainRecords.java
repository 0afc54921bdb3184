package dev.hunch.bench.transactions.stamp.container;

import static dev.hunch.bench.transactions.stamp.container.Links.NONE;

import java.util.Arrays;

/**
 * The sequential version of {@link TxRecords}. A freed record is reused only for another of its
 * size.
 */
public final class PlainRecords {
  /** The most words that either version can address. */
  public static final int MAX_WORDS = Integer.MAX_VALUE - 16;

  private static final int LARGEST_NODE = 15;

  private final long[] memory;

  /** By size, the first of the freed records, which are chained through their first words. */
  private final int[] freed = new int[LARGEST_NODE + 1];

  private int unused;

  public PlainRecords(int words) {
    this.memory = new long[words + 1];
    this.unused = NONE + 1;
  }

  PlainRecords(long[] snapshot) {
    this.memory = snapshot;
    this.unused = snapshot.length;
  }

  int allocate(int words) {
    if (words <= LARGEST_NODE && freed[words] != NONE) {
      int address = freed[words];
      freed[words] = (int) memory[address];
      Arrays.fill(memory, address, address + words, 0);
      return address;
    }
    if (words > memory.length - unused) {
      throw new IllegalStateException("No room is left for a record of " + words + " words");
    }
    unused += words;
    return unused - words;
  }

  void free(int address, int words) {
    memory[address] = freed[words];
    freed[words] = address;
  }

  public long get(int address) {
    return memory[address];
  }

  public void set(int address, long value) {
    memory[address] = value;
  }
}
