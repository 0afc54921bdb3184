package dev.hunch.internal.buffer.chunk;

import java.util.List;

/**
 * A rewritten body, and what the numbers in its code stand for. It never changes.
 *
 * @param barriers for each, its place and its cause
 */
@SuppressWarnings("ArrayRecordComponent") // The sites are read for each hit in the filter.
public record Copy(
    RewrittenBody code, AccessSite[] sites, List<String> barriers, int cachedFields) {}
