package dev.hunch.internal.protocol.keyed;

import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.protocol.Habits;
import dev.hunch.internal.settings.Settings;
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
