package dev.hunch.bench.loops.harness;

import java.util.List;
import java.util.Map;

/**
 * The results of all workloads of one run.
 *
 * @param source the user's file name, or words for generated data
 * @param skipped the reason for each workload that did not run
 */
public record Measurements(
    String source,
    int threads,
    String protocol,
    List<Result> results,
    Map<String, String> skipped) {}
