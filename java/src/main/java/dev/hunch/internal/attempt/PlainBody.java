package dev.hunch.internal.attempt;

import dev.hunch.internal.jit.ClassCopies;
import org.jspecify.annotations.Nullable;

/**
 * Holds the driver and the slice length of one class of plain body, from its first call on. All
 * instances of Hunch share it.
 *
 * <p>The first driver is made for the range of the first call. A call outside that range gets a new
 * driver, with a lower bound of zero or none, or with no upper bound. So a body has at most four.
 */
public final class PlainBody {
  private static final Cache CACHE = new Cache();

  // The bounds that the next ForLoops class reads as it is initialised. Guarded by this class's
  // lock, as is the original.
  static long nextLow;
  static long nextHigh;
  private static @Nullable PlainDriver original;

  /**
   * How many iterations to run between two readings of the clock. Written by any caller,
   * unsynchronised: it is only a hint.
   */
  public int slice = 1;

  /** Null until the first call. Written under the class's lock; volatile. */
  private volatile @Nullable PlainDriver driver;

  // The driver's bounds. Written under the class's lock, and read without it: a driver is only slow
  // outside its bounds.
  private long low;
  private long high;

  private PlainBody() {}

  public static PlainBody of(Class<?> bodyClass) {
    return CACHE.get(bodyClass);
  }

  /** A call should ask for its whole range before it runs a part of it. */
  public PlainDriver driverFor(BodyKind kind, long from, long to) {
    PlainDriver known = driver;
    return known != null && from >= low && to <= high ? known : widen(kind, from, to);
  }

  private PlainDriver widen(BodyKind kind, long from, long to) {
    synchronized (PlainBody.class) {
      PlainDriver known = driver;
      if (known != null && from >= low && to <= high) {
        return known;
      }
      // A body over items never sees an index.
      boolean isFirst = known == null && kind != BodyKind.EACH_ITEM;
      nextLow = isFirst ? from : from >= low ? low : from >= 0 ? 0 : Long.MIN_VALUE;
      nextHigh = isFirst ? to : known != null && to <= high ? high : Long.MAX_VALUE;
      PlainDriver made = newDriver();
      low = nextLow;
      high = nextHigh;
      driver = made;
      return made;
    }
  }

  /** The first body gets the original class, since making a copy would slow a short program. */
  private static PlainDriver newDriver() {
    if (original != null) {
      return ClassCopies.instantiate(PlainDriver.class, original);
    }
    original = new ForLoops();
    return original;
  }

  private static final class Cache extends ClassValue<PlainBody> {
    @Override
    protected PlainBody computeValue(Class<?> bodyClass) {
      return new PlainBody();
    }
  }
}
