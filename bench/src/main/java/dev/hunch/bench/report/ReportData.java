package dev.hunch.bench.report;

import dev.hunch.bench.machine.Machine;
import java.util.List;
import java.util.Map;

/** Everything that a report's files contain. The components are the keys of the JSON. */
record ReportData(
    String source,
    int threads,
    String protocol,
    String measuredAt,
    List<String> arguments,
    Machine machine,
    List<Row> workloads,
    Map<String, String> skipped) {

  String setting() {
    return "%d thread%s, protocol %s".formatted(threads, threads == 1 ? "" : "s", protocol);
  }
}
