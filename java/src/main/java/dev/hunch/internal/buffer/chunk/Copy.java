package dev.hunch.internal.buffer.chunk;

import java.util.List;

/**
 * A rewritten body, and what the numbers in its code stand for. It never changes.
 *
 * @param barriers for each, its place and its cause
 * @param workArrays the fixed objects that are {@link WorkArrays}
 * @param pendingRanges how many {@link PendingRange}s its buffer needs
 * @param isStepwise whether an iteration sees no write of another in its chunk. Each is then
 *     validated in its own turn, and a wrong one does not spoil those after it.
 */
@SuppressWarnings("ArrayRecordComponent") // The sites are read for each hit in the filter.
public record Copy(
    RewrittenBody code,
    AccessSite[] sites,
    LogFormat format,
    List<String> barriers,
    int cachedFields,
    int[] workArrays,
    List<PartialResults.Site> partials,
    int pendingRanges,
    boolean isStepwise,
    boolean hasTx) {}
