package dev.hunch.internal.protocol;

import dev.hunch.internal.config.Settings;
import dev.hunch.internal.memory.BufferPool;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.simd.Simd;
import java.util.List;

/** Maps each value of {@code hunch.protocol} to its code. */
public final class Protocols {
  private Protocols() {}

  /**
   * The protocol for one run of a loop.
   *
   * @param expected arrays that the body is likely to use
   * @param shared for a buffer that all chunks share
   */
  public static Protocol forRun(
      Settings settings, Habits habits, List<Region> expected, Simd simd, BufferPool shared) {
    return switch (settings.protocol()) {
      case AUTO, PAGE_TABLE -> new ValueProtocol(habits, expected, simd);
      case ADDRESS_OWNER -> new OwnerProtocol(new ValueProtocol(habits, expected, simd), shared);
      case ADAPTIVE -> new AdaptiveProtocol(new ValueProtocol(habits, expected, simd), shared);
    };
  }
}
