package dev.hunch.internal.protocol.value;

import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.protocol.Aliases;
import dev.hunch.internal.protocol.Habits;
import dev.hunch.internal.protocol.HeadViews;
import dev.hunch.internal.protocol.Journal;
import dev.hunch.internal.threads.Crew;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The protocol of code that runs through views: a {@link Strategy} for each array, validation by
 * stamp or by value, and no speculative store in place.
 */
public final class ValueProtocol {
  public final Habits habits;
  public final Aliases aliases;
  final Simd simd;

  /** Arrays that the body is expected to use. Views of them are made before it runs. */
  final List<Region> expected;

  /** Written by the caller between episodes, and published with the window. */
  Crew crew = Crew.ALONE;

  public ValueProtocol(Habits habits, List<Region> expected, Simd simd) {
    this.habits = habits;
    this.aliases = new Aliases(habits);
    this.simd = simd;
    this.expected = expected;
    for (Region region : expected) {
      aliases.memberOf(region);
    }
  }

  /** Called before each episode, while no chunk is under way. */
  public void join(Crew helpers) {
    crew = helpers;
  }

  public Journal newJournal(BufferPool pool) {
    return new ValueJournal(this, pool);
  }

  public ForkJournal newForkJournal(BufferPool pool) {
    return new ForkJournal(this, pool);
  }

  public HeadViews newHeadViews() {
    return new StampingViews(this);
  }

  /** Why nothing more can run ahead in this loop, or null. */
  public @Nullable String obstacle() {
    return aliases.obstacle();
  }
}
