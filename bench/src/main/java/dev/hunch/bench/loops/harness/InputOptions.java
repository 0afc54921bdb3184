package dev.hunch.bench.loops.harness;

import dev.hunch.bench.cli.Progress;
import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.input.InputFile;
import dev.hunch.bench.loops.Inputs;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/** The options that say what the workloads run on. */
public final class InputOptions {
  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description =
          "A Matrix Market file for the sparse workloads, or TSPLIB, JSON or CSV points for hull"
              + " and delaunay; gzip and bzip2 are unpacked. Without one, the workloads run on"
              + " generated data.")
  private @Nullable Path file;

  @Option(
      names = "--scale",
      paramLabel = "FACTOR",
      description =
          "Multiply the sizes of generated data, by at most 100; 10 gives the papers' sizes for the"
              + " hulls, delaunay and rxasrw (default: 1).")
  private @Nullable Double scale;

  @Option(
      names = "--work",
      paramLabel = "STEPS",
      description =
          "Relaxation steps per iteration of constraints and constraints-tx (default:"
              + " ${DEFAULT-VALUE}).")
  private int work = Inputs.DEFAULT_WORK;

  @Option(
      names = "--theta",
      paramLabel = "SHARE",
      description =
          "The share, from 0 to 1, of the sums in rxasrw and rxasrw-tx that are a read and a"
              + " write (default: 0).")
  private double theta;

  @Mixin EigenOptions eigen = new EigenOptions();

  boolean hasFile() {
    return file != null;
  }

  String source() {
    return file == null ? "Generated data" : file.toString();
  }

  Inputs read(CommandLine command, Progress progress) throws BadFileException {
    if (scale != null && file != null) {
      throw new ParameterException(
          command, "--scale sizes generated data, so it cannot go with a file");
    }
    InputFile content = null;
    if (file != null) {
      progress.show("reading " + file.getFileName());
      content = InputFile.read(file);
    }
    try {
      return new Inputs(scale == null ? 1 : scale, work, theta, eigen.parameters(), content);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command, "--" + e.getMessage(), e);
    }
  }
}
