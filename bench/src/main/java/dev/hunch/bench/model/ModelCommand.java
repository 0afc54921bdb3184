package dev.hunch.bench.model;

import dev.hunch.Hunch;
import dev.hunch.bench.cli.Main;
import dev.hunch.bench.cli.Progress;
import dev.hunch.bench.cli.Seconds;
import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.loops.Catalog;
import dev.hunch.bench.loops.Catalog.Entry;
import dev.hunch.bench.loops.Contest;
import dev.hunch.bench.loops.InputOptions;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.MainJob;
import dev.hunch.bench.loops.NotApplicableException;
import dev.hunch.bench.loops.Result;
import dev.hunch.bench.loops.Rig;
import dev.hunch.bench.loops.Source;
import dev.hunch.bench.model.ModelSummary.Row;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** Measures the loops on two threads, traces them, and prints what the model predicts. */
@Command(
    name = "model",
    sortOptions = false,
    abbreviateSynopsis = true,
    description =
        "Model the Tx loops' speed-ups on 2 to 64 cores, from costs and dependences measured here.")
public final class ModelCommand implements Callable<Integer> {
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
  private double seconds = 0.5;

  @Option(
      names = "--warm-up",
      paramLabel = "S",
      description = "Seconds for warming Hunch on each workload (default: ${DEFAULT-VALUE}).")
  private double warmUpSeconds = 0.5;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec
  private CommandSpec spec;

  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @ParentCommand
  private MainJob mainJob;

  private final List<Entry> catalog;
  private final Progress progress;

  public ModelCommand(List<Entry> catalog, Progress progress) {
    this.catalog = catalog;
    this.progress = progress;
  }

  @Override
  public Integer call() throws BadFileException {
    if (!spec.root().commandLine().getParseResult().matchedArgs().isEmpty()) {
      throw refusal("model takes its options after its name");
    }
    Duration warmUp = Seconds.of(spec, "--warm-up", warmUpSeconds);
    Duration time = Seconds.of(spec, "--seconds", seconds);
    List<Row> rows = new ArrayList<>();
    Map<String, String> skipped = new LinkedHashMap<>();
    double handOff;
    try (Rig rig = openRig()) {
      Inputs inputs = input.read(spec.commandLine(), progress);
      List<Entry> chosen = choose(inputs.source(), skipped);
      List<Contest> contests = mainJob.prepare(chosen, inputs, rig, skipped);
      // Tracing comes last, so that it cannot change how the measured code is compiled.
      List<Result> results = mainJob.race(contests, warmUp, time);
      handOff = HandOff.nanos();
      for (int i = 0; i < contests.size(); i++) {
        Contest contest = contests.get(i);
        progress.show("tracing", i, contests.size(), contest.name());
        if (!results.get(i).identical()) {
          spec.commandLine().getErr().println(contest.name() + " differs from the plain loop");
          return Main.FAILED;
        }
        try {
          rows.add(Row.of(results.get(i), Tracer.forecast(rig.hunch(), contest, handOff)));
        } catch (NotApplicableException e) {
          skipped.put(contest.name(), String.valueOf(e.getMessage()));
        }
      }
    } catch (OutOfMemoryError _) {
      throw refusal("out of memory; use less data, or set JAVA_OPTS=-Xmx...");
    } finally {
      progress.clear();
    }
    PrintWriter out = spec.commandLine().getOut();
    out.print(ModelSummary.of(input.source(), rows, handOff, skipped));
    out.flush();
    return 0;
  }

  /**
   * Only loops with a {@code Tx} can be traced. Any other that was asked for, by its name or by a
   * file, goes to {@code skipped}.
   */
  private List<Entry> choose(Source source, Map<String, String> skipped) {
    if (names.isEmpty() && source == Source.GENERATED) {
      return catalog.stream().filter(entry -> entry.runsOn(source) && entry.hasTx()).toList();
    }
    List<Entry> chosen = new ArrayList<>();
    for (Entry entry : mainJob.chosenWorkloads(names, source)) {
      if (entry.hasTx()) {
        chosen.add(entry);
      } else {
        skipped.put(entry.name(), whyNotModelled(entry));
      }
    }
    return chosen;
  }

  private String whyNotModelled(Entry entry) {
    String reason = "not modelled: it uses forEach, and only loops with a Tx are traced";
    String txForm = entry.name() + Catalog.TX_SUFFIX;
    boolean hasTxForm = catalog.stream().anyMatch(other -> other.name().equals(txForm));
    return hasTxForm ? reason + "; try " + txForm : reason;
  }

  private Rig openRig() {
    if (!System.getProperty("hunch.protocol", "auto").strip().equalsIgnoreCase("auto")) {
      throw refusal("the model knows only hunch.protocol=auto");
    }
    try {
      // The model is of the window of chunks, which serves a body only if it runs through views.
      return new Rig(Hunch.builder().option("hunch.side-effects", "trust"), 2);
    } catch (IllegalArgumentException e) {
      throw refusal(String.valueOf(e.getMessage()));
    }
  }

  private ParameterException refusal(String message) {
    return new ParameterException(spec.commandLine(), message);
  }
}
