package dev.hunch.bench.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import dev.hunch.bench.loops.harness.Measurements;
import dev.hunch.bench.machine.Machine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** The four files of a report in their directory. */
final class ReportFiles {
  private static final Gson JSON = new GsonBuilder().serializeNulls().setPrettyPrinting().create();

  private final Path directory;
  private final Path page;
  private final Path chart;
  private final Path csv;
  private final Path json;

  ReportFiles(Path directory) {
    this.directory = directory;
    this.page = directory.resolve("report.html");
    this.chart = directory.resolve("speed-up.svg");
    this.csv = directory.resolve("results.csv");
    this.json = directory.resolve("results.json");
  }

  List<Path> paths() {
    return List.of(page, chart, csv, json);
  }

  /** Creates the directory if need be, and replaces the files of an earlier report. */
  void write(Measurements measurements, List<String> arguments, Machine machine, Instant measuredAt)
      throws IOException {
    write(
        new ReportData(
            measurements.source(),
            measurements.threads(),
            measurements.protocol(),
            measuredAt.truncatedTo(ChronoUnit.SECONDS).toString(),
            arguments,
            machine,
            measurements.results().stream().map(Row::of).toList(),
            measurements.skipped()));
  }

  void write(ReportData data) throws IOException {
    Files.createDirectories(directory);
    save(page, HtmlPage.of(data).toString());
    save(chart, Charts.overPlain(data).toString());
    save(csv, Csv.of(data));
    save(json, JSON.toJson(data) + "\n");
  }

  /** Unlike {@link Files#writeString}, this survives a name with half a surrogate pair. */
  private static void save(Path file, String text) throws IOException {
    Files.write(file, text.getBytes(UTF_8));
  }
}
