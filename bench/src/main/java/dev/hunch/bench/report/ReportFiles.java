package dev.hunch.bench.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** The four files of a report in their directory. */
public final class ReportFiles {
  private static final Gson JSON = new GsonBuilder().serializeNulls().setPrettyPrinting().create();

  private final Path directory;
  private final Path page;
  private final Path chart;
  private final Path csv;
  private final Path json;

  public ReportFiles(Path directory) {
    this.directory = directory;
    this.page = directory.resolve("report.html");
    this.chart = directory.resolve("speed-up.svg");
    this.csv = directory.resolve("results.csv");
    this.json = directory.resolve("results.json");
  }

  public List<Path> paths() {
    return List.of(page, chart, csv, json);
  }

  /** Creates the directory if need be, and replaces the files of an earlier report. */
  public void write(Findings findings, List<String> arguments, Machine machine, Instant measuredAt)
      throws IOException {
    write(
        new Contents(
            findings.source(),
            findings.threads(),
            findings.protocol(),
            measuredAt.truncatedTo(ChronoUnit.SECONDS).toString(),
            arguments,
            machine,
            findings.results().stream().map(Row::of).toList(),
            findings.skipped()));
  }

  void write(Contents contents) throws IOException {
    Files.createDirectories(directory);
    save(page, HtmlPage.of(contents).toString());
    save(chart, Charts.overPlain(contents).toString());
    save(csv, Csv.of(contents));
    save(json, JSON.toJson(contents) + "\n");
  }

  /** Unlike {@link Files#writeString}, this survives a name with half a surrogate pair. */
  private static void save(Path file, String text) throws IOException {
    Files.write(file, text.getBytes(UTF_8));
  }
}
