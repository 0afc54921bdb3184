package dev.hunch.internal.buffer.chunk;

import java.util.List;

/**
 * Describes a rewritten body: its code, and the tables that the numbers in that code refer to.
 * Immutable.
 *
 * @param barriers the source line and cause of each barrier
 * @param workArrays the numbers of the fixed objects that are kept in {@link WorkArrays}
 * @param pendingRanges how many {@link PendingRange}s its buffer needs
 * @param isStepwise whether an iteration sees no write of another in its chunk. Each is then
 *     validated in its own turn, and a stale one does not invalidate those after it.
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
