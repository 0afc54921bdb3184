package dev.hunch.internal.attempt;

import dev.hunch.internal.jit.ClassCopies;

/**
 * Holds the driver and the slice length of one class of plain body, from its first call on. All
 * instances of Hunch share it.
 */
public final class PlainBody {
  private static final Cache CACHE = new Cache();

  public final PlainDriver driver;

  /**
   * How many iterations to run between two readings of the clock. Written by any caller,
   * unsynchronised: it is only a hint.
   */
  public int slice = 1;

  private PlainBody(PlainDriver driver) {
    this.driver = driver;
  }

  public static PlainBody of(Class<?> bodyClass) {
    return CACHE.get(bodyClass);
  }

  private static final class Cache extends ClassValue<PlainBody> {
    /**
     * Written by any thread, unsynchronised: two bodies that shared the original class would only
     * be slower.
     */
    private boolean originalIsTaken;

    /** The first body gets the original class, since making a copy would slow a short program. */
    @Override
    protected PlainBody computeValue(Class<?> bodyClass) {
      PlainDriver original = new ForLoops();
      boolean copies = originalIsTaken;
      originalIsTaken = true;
      return new PlainBody(
          copies ? ClassCopies.instantiate(PlainDriver.class, original) : original);
    }
  }
}
