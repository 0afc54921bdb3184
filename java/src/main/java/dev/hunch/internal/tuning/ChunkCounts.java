package dev.hunch.internal.tuning;

/** What became of the chunks of one episode. */
public record ChunkCounts(
    long speculativeIterations, long squashes, long overflows, long warmth, long committedBytes) {}
