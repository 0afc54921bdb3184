package dev.hunch.bench.loops.harness;

import static dev.hunch.bench.loops.harness.VersionKind.HUNCH;
import static dev.hunch.bench.loops.harness.VersionKind.PARALLEL;
import static dev.hunch.bench.loops.harness.VersionKind.PLAIN;

import com.google.gson.Gson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The results that one protocol's JVM returns to the {@link ProtocolSweep}, through a JSON file.
 * The maps are keyed by workload.
 *
 * @param control the best speed-up of any hand-parallel version, or 0 if there was none
 */
record ProtocolResults(
    int threads,
    Map<String, Score> byWorkload,
    double control,
    Map<String, String> inputs,
    Map<String, String> skipped,
    Map<String, String> stillWarming,
    Map<String, String> differences) {
  record Score(double speedUp, long bufferBytes, boolean identical) {}

  static ProtocolResults of(int threads, List<Result> results, Map<String, String> skipped) {
    Map<String, Score> byWorkload = new LinkedHashMap<>();
    double control = 0;
    for (Result result : results) {
      byWorkload.put(
          result.name(),
          new Score(
              result.speedUp(HUNCH, PLAIN), result.of(HUNCH).bufferBytes(), result.identical()));
      if (result.has(PARALLEL)) {
        control = Math.max(control, result.speedUp(PARALLEL, PLAIN));
      }
    }
    return new ProtocolResults(
        threads,
        byWorkload,
        control,
        Summary.inputs(results),
        skipped,
        WarmUp.notes(results),
        Summary.differences(results));
  }

  Score of(String workload) {
    return Objects.requireNonNull(byWorkload.get(workload), workload);
  }

  static ProtocolResults read(Path file) throws IOException {
    return new Gson().fromJson(Files.readString(file), ProtocolResults.class);
  }

  void write(Path file) throws IOException {
    Files.writeString(file, new Gson().toJson(this));
  }
}
