package dev.hunch.internal.tuning.ranges;

import dev.hunch.internal.buffer.chunk.Ownable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks at the iterations and the memories of one round. */
public interface Sampler {
  /** The memories that could be owned. */
  List<Ownable> ownables();

  /** How many units one of those has. */
  long lengthOf(int memory);

  /**
   * Null if the iterations fail, or read what no one can own.
   *
   * @param first counted from the start of the round
   * @param endsTile whether they stand for what comes before their end, not after their start
   */
  @Nullable Sample sample(int first, int count, boolean endsTile);
}
