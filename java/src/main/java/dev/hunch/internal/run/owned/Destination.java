package dev.hunch.internal.run.owned;

import dev.hunch.internal.buffer.chunk.Ownable;
import dev.hunch.internal.tuning.ranges.Ownership;

/**
 * The owned memory that one site writes.
 *
 * @param address as {@link Ownable#unitOf} takes it
 * @param length how many units it has
 */
record Destination(Ownable memory, Ownership ownership, long address, long length) {}
