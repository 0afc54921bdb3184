package dev.hunch.internal.buffer.chunk;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Numbers the objects that a chunk's logs refer to. Number zero stands for none. */
public final class References {
  /** So many fit in the low half of a tag, beside the site. */
  private static final int MOST = 1 << (Integer.SIZE - 1 - AccessLog.SITE_BITS);

  private static final int FEWEST = 64;
  private static final @Nullable Object[] NONE = new Object[1];

  private @Nullable Object[] objects = NONE;
  private int count = 1;

  /** How many the last chunks needed. */
  private int expected;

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

  /** Each chunk gets a new array: the collector lets stores into a young one go without a fence. */
  void begin(long spareBytes) {
    clear();
    objects = new Object[sizeFor(expected, spareBytes)];
  }

  void clear() {
    if (count > 1) {
      expected = Math.max(count, expected - expected / 8);
    }
    objects = NONE;
    count = 1;
  }

  private static int sizeFor(int references, long spareBytes) {
    return Math.clamp(Math.min(2L * references + 2, spareBytes / Integer.BYTES), FEWEST, MOST);
  }

  boolean isFull() {
    return count > 1 && count == objects.length;
  }

  void makeRoom(long spareBytes) {
    int size = sizeFor(objects.length, spareBytes + heldBytes());
    if (count > 1 && count > objects.length - objects.length / 4 && size > objects.length) {
      objects = Arrays.copyOf(objects, size);
    }
  }

  long heldBytes() {
    return (long) objects.length * Integer.BYTES;
  }
}
