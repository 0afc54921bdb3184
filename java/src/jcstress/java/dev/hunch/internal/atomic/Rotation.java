package dev.hunch.internal.atomic;

import dev.hunch.Hunch;
import dev.hunch.internal.settings.AtomicSettings.AlgorithmName;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Cycles a stress test through every algorithm. Each is kept for many states, since a change waits
 * for all running blocks.
 */
final class Rotation {
  private static final int STATES_PER_STRETCH = 1 << 8;
  private static final AtomicInteger STATES = new AtomicInteger();

  private static final List<Hunch> INSTANCES =
      Arrays.stream(AlgorithmName.values())
          .map(
              algorithm ->
                  Hunch.builder()
                      .option("hunch.atomic", algorithm.name().replace('_', '-'))
                      // A block that records what it sees would otherwise run serially.
                      .option("hunch.side-effects", "trust")
                      .build())
          .toList();

  private Rotation() {}

  static Hunch next() {
    return INSTANCES.get(
        Math.floorMod(STATES.getAndIncrement() / STATES_PER_STRETCH, INSTANCES.size()));
  }
}
