package dev.hunch.internal.buffer.chunk;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Numbers the objects that a chunk's logs refer to. Number zero stands for none. */
public final class References {
  /** The most numbers that fit in the low half of a tag, beside the site. */
  private static final int MOST = 1 << (Integer.SIZE - 1 - AccessLog.SITE_BITS);

  private static final int FEWEST = 64;

  /**
   * The array is replaced after this many chunks, because the collector needs no fence for a store
   * into a young array.
   */
  private static final int CHUNKS_PER_ARRAY = 256;

  private @Nullable Object[] objects = new Object[FEWEST];
  private int count = 1;

  /** The highest {@link #count} since the array was last emptied. */
  private int used = 1;

  private int age;

  References() {}

  /** Throws when it is full, as an {@link AccessLog} does. */
  public int add(@Nullable Object object) {
    int number = count;
    objects[number] = object;
    count = number + 1;
    return number;
  }

  public @Nullable Object get(long number) {
    return objects[(int) number];
  }

  /** Starts a chunk. */
  void begin() {
    used = Math.max(used, count);
    if (count > 1 && ++age == CHUNKS_PER_ARRAY) {
      objects = new Object[objects.length];
      age = 0;
    }
    count = 1;
  }

  /** Drops the references to the objects. */
  void clear() {
    Arrays.fill(objects, 1, Math.max(used, count), null);
    used = 1;
    count = 1;
  }

  boolean isFull() {
    return count == objects.length;
  }

  /** As {@link AccessLog#makeRoom}. */
  void makeRoom(long spareBytes) {
    if (2 * count > objects.length && heldBytes() <= spareBytes && objects.length < MOST) {
      objects = Arrays.copyOf(objects, 2 * objects.length);
    }
  }

  /** As {@link AccessLog#ensure}. */
  void ensure(long more, long spareBytes) {
    long roomy = Math.min(2 * (count + more), MOST);
    if (count + more > objects.length && roomy * Integer.BYTES <= spareBytes / 2) {
      objects = Arrays.copyOf(objects, (int) roomy);
    }
  }

  int count() {
    return count - 1;
  }

  long heldBytes() {
    return (long) objects.length * Integer.BYTES;
  }
}
