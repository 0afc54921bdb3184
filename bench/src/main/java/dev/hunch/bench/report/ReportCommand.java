package dev.hunch.bench.report;

import dev.hunch.bench.cli.BenchCommand;
import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.loops.harness.LoopsCommand;
import dev.hunch.bench.loops.harness.Measurements;
import dev.hunch.bench.machine.Machine;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/**
 * {@code bench/run report}: runs the {@link LoopsCommand}, and writes its measurements to files.
 */
@Command(
    name = "report",
    sortOptions = false,
    description =
        "Measure as bench/run does, under one protocol, and also write an HTML page, its"
            + " speed-up chart as SVG, CSV and JSON.")
public final class ReportCommand extends BenchCommand {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description =
          "The directory for the four files, which replace those of an earlier report (default:"
              + " ${DEFAULT-VALUE}).")
  private Path directory = Path.of("hunch-report");

  @Mixin private LoopsCommand loops;

  public ReportCommand(LoopsCommand loops) {
    this.loops = loops;
  }

  @Override
  public Integer call() throws BadFileException, IOException, InterruptedException {
    refuseMainOptions("the options and the file go after the word report");
    if (loops.asksForSweep()) {
      throw refusal("a report shows one protocol; write one for each, with -p NAME -o DIR");
    }
    var files = new ReportFiles(directory);
    requireWritable(files.paths());
    return loops.run(measurements -> write(measurements, files));
  }

  /** Checks before measuring, which takes a while. It creates nothing. */
  private void requireWritable(List<Path> files) throws IOException {
    Path nearest = directory.toAbsolutePath();
    while (!Files.exists(nearest) && nearest.getParent() != null) {
      nearest = nearest.getParent();
    }
    if (!Files.isDirectory(nearest)) {
      throw cannotWrite(nearest + " is not a directory");
    }
    if (!Files.isWritable(nearest)) {
      throw cannotWrite(nearest + " is read-only");
    }
    Path input = spec.positionalParameters().getFirst().getValue();
    for (Path file : files.stream().filter(Files::exists).toList()) {
      if (Files.isDirectory(file) || !Files.isWritable(file)) {
        throw cannotWrite(file + " cannot be replaced");
      }
      if (input != null && Files.exists(input) && Files.isSameFile(file, input)) {
        throw cannotWrite("it would replace its input, " + input);
      }
    }
  }

  private void write(Measurements measurements, ReportFiles files) {
    try {
      files.write(measurements, wholeLine().originalArgs(), Machine.current(), Instant.now());
    } catch (IOException e) {
      throw cannotWrite(String.valueOf(e.getMessage()));
    }
    PrintWriter out = spec.commandLine().getOut();
    out.printf("%nWritten:%n");
    files.paths().forEach(file -> out.println("  " + file));
    out.flush();
  }

  private ParameterException cannotWrite(String cause) {
    return refusal("cannot write the report: " + cause);
  }
}
