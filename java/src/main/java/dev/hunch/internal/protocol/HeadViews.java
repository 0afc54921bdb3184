package dev.hunch.internal.protocol;

import dev.hunch.internal.attempt.Views;

/** The views of a chunk that runs in place: they tell later chunks what it writes. */
public abstract class HeadViews extends Views {
  public abstract void begin(long chunk);
}
