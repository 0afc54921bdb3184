package dev.hunch.internal.protocol;

import dev.hunch.internal.config.Settings;
import dev.hunch.internal.memory.BufferPool;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.simd.Simd;
import java.util.List;

/**
 * What the scheduler gives the protocol of one run.
 *
 * @param expected arrays that the body is likely to use
 * @param slots how many chunks can be under way at once; chunk {@code c} has slot {@code c % slots}
 * @param tables memory for what all chunks share
 */
public record RunContext(
    Settings settings,
    Habits habits,
    List<Region> expected,
    Simd simd,
    int slots,
    BufferPool tables,
    CommitManager manager) {}
