package dev.hunch.internal.report;

import java.util.List;

/**
 * What a report says of one array.
 *
 * @param treatment how chunks that run ahead treat it
 * @param squashes how many it has caused, over all calls of the body
 */
public record ArrayNote(
    String name, String treatment, long squashes, List<String> readAt, List<String> writtenAt) {}
