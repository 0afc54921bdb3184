package dev.hunch.bench.model;

import dev.hunch.bench.cli.BenchCommand;
import dev.hunch.bench.cli.HelpOption;
import dev.hunch.bench.cli.Progress;
import dev.hunch.bench.cli.Seconds;
import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.loops.Catalog.Entry;
import dev.hunch.bench.loops.harness.HunchOptions;
import dev.hunch.bench.loops.harness.InputOptions;
import dev.hunch.bench.loops.harness.LoopsCommand;
import dev.hunch.bench.loops.harness.Measurements;
import dev.hunch.bench.loops.harness.Result;
import dev.hunch.bench.loops.harness.WorkloadRunner;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code bench/run model}: measures the workloads on two threads, and prints a {@link SpeedUpModel}
 * of each.
 */
@Command(
    name = "model",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Model the speed-ups on 4 to 64 cores, from the work and span measured on two.")
public final class ModelCommand extends BenchCommand {
  @Option(
      names = {"-w", "--workload"},
      split = ",",
      paramLabel = "NAME",
      completionCandidates = LoopsCommand.WorkloadNames.class,
      description = "Model only these (default: all), of: ${COMPLETION-CANDIDATES}.")
  private List<String> names = new ArrayList<>();

  @Mixin private InputOptions input = new InputOptions();

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "Time for measuring each workload on two threads (default: ${DEFAULT-VALUE}).")
  private double seconds = 1;

  @Option(
      names = "--warm-up",
      paramLabel = "S",
      description =
          "Seconds for warming Hunch on each workload (default: until it is warm, but at most 3 to"
              + " 10 s).")
  private @Nullable Double warmUpSeconds;

  @Mixin HelpOption help = new HelpOption();

  private final List<Entry> catalog;
  private final Progress progress;

  public ModelCommand(List<Entry> catalog, Progress progress) {
    this.catalog = catalog;
    this.progress = progress;
  }

  @Override
  public Integer call() throws BadFileException {
    refuseMainOptions("model takes its options after its name");
    Duration warmUp = warmUpSeconds == null ? null : Seconds.of(spec, "--warm-up", warmUpSeconds);
    Duration time = Seconds.of(spec, "--seconds", seconds);
    Measurements measured =
        new WorkloadRunner(spec.commandLine(), catalog, progress, warmUp, time)
            .run(
                HunchOptions.withThreads(SpeedUpModel.THREADS),
                input,
                names.isEmpty() ? List.of(WorkloadRunner.ALL) : names);
    for (Result result : measured.results()) {
      if (!result.identical()) {
        return fail(result.name() + " differs from the plain loop");
      }
    }
    print(ModelSummary.of(measured.source(), measured.results(), measured.skipped()));
    return 0;
  }
}
