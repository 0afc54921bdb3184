package dev.hunch.internal.attempt;

import dev.hunch.internal.jit.ClassCopies;

/** What the JVM keeps for one class of plain body from its first call: a driver of its own. */
public final class PlainBody {
  private static final Cache CACHE = new Cache();

  public final PlainDriver driver;

  /**
   * How many iterations to run between two looks at the clock. Any caller, unsynchronised: a hint.
   */
  public int slice = 1;

  private PlainBody(PlainDriver driver) {
    this.driver = driver;
  }

  public static PlainBody of(Class<?> bodyClass) {
    return CACHE.get(bodyClass);
  }

  private static final class Cache extends ClassValue<PlainBody> {
    /** Any thread, unsynchronised: two bodies that shared the original would only be slower. */
    private boolean originalIsTaken;

    /** The first body needs no copy, which a short program would feel. */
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
