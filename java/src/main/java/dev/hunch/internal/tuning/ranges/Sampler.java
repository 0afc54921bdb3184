package dev.hunch.internal.tuning.ranges;

import dev.hunch.internal.buffer.chunk.Ownable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes samples of the iterations of one round, and describes the memories that they write. */
public interface Sampler {
  /** The memories that could be owned. */
  List<Ownable> ownables();

  /** How many units one of those has. */
  long lengthOf(int memory);

  /**
   * Samples some iterations; null if they fail, or read memory that cannot be owned.
   *
   * @param first counted from the start of the round
   * @param endsTile whether the sample describes the tile that they end, and not the tile that they
   *     start
   */
  @Nullable Sample sample(int first, int count, boolean endsTile);
}
