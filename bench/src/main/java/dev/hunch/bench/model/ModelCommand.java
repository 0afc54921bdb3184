package dev.hunch.bench.model;

import dev.hunch.Hunch;
import dev.hunch.bench.cli.BenchCommand;
import dev.hunch.bench.cli.HelpOption;
import dev.hunch.bench.cli.Progress;
import dev.hunch.bench.cli.Seconds;
import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.loops.Catalog.Entry;
import dev.hunch.bench.loops.InputOptions;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.MainJob;
import dev.hunch.bench.loops.Result;
import dev.hunch.bench.loops.Rig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** Measures the workloads on two threads, and prints what the model makes of their reports. */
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
      completionCandidates = MainJob.WorkloadNames.class,
      description = "Model only these, of: ${COMPLETION-CANDIDATES}.")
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
          "Seconds for warming Hunch on each workload (default: until it is warm, within a bound).")
  private @Nullable Double warmUpSeconds;

  @Mixin HelpOption help = new HelpOption();

  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @ParentCommand
  private MainJob mainJob;

  private final Progress progress;

  public ModelCommand(Progress progress) {
    this.progress = progress;
  }

  @Override
  public Integer call() throws BadFileException {
    refuseMainOptions("model takes its options after its name");
    Duration warmUp = warmUpSeconds == null ? null : Seconds.of(spec, "--warm-up", warmUpSeconds);
    Duration time = Seconds.of(spec, "--seconds", seconds);
    List<Result> results;
    Map<String, String> skipped = new LinkedHashMap<>();
    try (Rig rig = openRig()) {
      Inputs inputs = input.read(spec.commandLine(), progress);
      List<Entry> chosen =
          mainJob.chosenWorkloads(names.isEmpty() ? List.of(MainJob.ALL) : names, inputs.source());
      results = mainJob.race(mainJob.prepare(chosen, inputs, rig, skipped), warmUp, time);
    } catch (OutOfMemoryError _) {
      throw refusal("out of memory; use less data, or set JAVA_OPTS=-Xmx...");
    } finally {
      progress.clear();
    }
    for (Result result : results) {
      if (!result.identical()) {
        return fail(result.name() + " differs from the plain loop");
      }
    }
    print(ModelSummary.of(input.source(), results, skipped));
    return 0;
  }

  private Rig openRig() {
    try {
      return new Rig(Hunch.builder(), Forecast.THREADS);
    } catch (IllegalArgumentException e) {
      throw refusal(e);
    }
  }
}
