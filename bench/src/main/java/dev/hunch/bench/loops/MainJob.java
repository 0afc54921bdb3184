package dev.hunch.bench.loops;

import dev.hunch.bench.cli.BenchCommand;
import dev.hunch.bench.cli.HelpOption;
import dev.hunch.bench.cli.Main;
import dev.hunch.bench.cli.Progress;
import dev.hunch.bench.cli.Seconds;
import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.loops.Catalog.Entry;
import dev.hunch.bench.report.Findings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Prepares the chosen workloads, warms all of them, measures each, and prints the table. */
@Command(
    name = "bench/run",
    sortOptions = false,
    abbreviateSynopsis = true,
    description =
        "Runs loops plainly, in parallel by hand and through Hunch, and compares their times and,"
            + " bit for bit, their results.%n",
    footer =
        "%n-Dhunch.NAME=VALUE passes any setting to Hunch, and JAVA_OPTS any option to the JVM. The"
            + " exit status is 1 if a result differs, and 2 on bad input.")
public final class MainJob extends BenchCommand {
  public static final String ALL = "all";
  private static final String SUITE = "suite";

  @Option(
      names = {"-w", "--workload"},
      split = ",",
      paramLabel = "NAME",
      completionCandidates = WorkloadNames.class,
      description =
          "Run these, of: ${COMPLETION-CANDIDATES}. Also 'suite' for the nine of the MUTLS paper,"
              + " and 'all'. On generated data, the default leaves out the suite, cg,"
              + " short-loop and the -tx forms.")
  private List<String> names = new ArrayList<>();

  @Mixin private HunchOptions hunch = new HunchOptions();

  @Mixin private InputOptions input = new InputOptions();

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "Time for measuring each workload (default: 1, or 0.4 with a FILE).")
  private @Nullable Double seconds;

  @Option(
      names = "--warm-up",
      paramLabel = "S",
      description =
          "Seconds for warming Hunch on each workload; the other versions get a third of it"
              + " (default: until it is warm, within a bound).")
  private @Nullable Double warmUpSeconds;

  /** Where the results go in place of the table, if a {@link Sweep} started this JVM. */
  @Option(names = "--sweep-scores", hidden = true)
  private @Nullable Path sweepScores;

  @Mixin HelpOption help = new HelpOption();

  private final List<Entry> catalog;
  private final Progress progress;

  public MainJob(List<Entry> catalog, Progress progress) {
    this.catalog = catalog;
    this.progress = progress;
  }

  @Override
  public Integer call() throws BadFileException, IOException, InterruptedException {
    return run(_ -> {});
  }

  public boolean asksForSweep() {
    return hunch.asksForSweep();
  }

  /** Returns the exit status. Except in a sweep, {@code afterTable} gets the results. */
  public int run(Consumer<Findings> afterTable)
      throws BadFileException, IOException, InterruptedException {
    Duration warmUp = warmUpSeconds == null ? null : Seconds.of(spec, "--warm-up", warmUpSeconds);
    Duration time =
        Seconds.of(spec, "--seconds", seconds != null ? seconds : input.hasFile() ? 0.4 : 1);
    if (hunch.asksForSweep()) {
      return new Sweep(spec.commandLine(), progress).run(input.source());
    }
    List<Result> results;
    Map<String, String> skipped = new LinkedHashMap<>();
    int threads;
    try (Rig rig = hunch.openRig(spec.commandLine())) {
      threads = rig.threads();
      Inputs inputs = input.read(spec.commandLine(), progress);
      List<Entry> chosen = chosenWorkloads(names, inputs.source());
      results = race(prepare(chosen, inputs, rig, skipped), warmUp, time);
    } catch (OutOfMemoryError _) {
      throw refusal("out of memory; use less data or fewer threads, or set JAVA_OPTS=-Xmx...");
    } finally {
      progress.clear();
    }
    if (sweepScores != null) {
      Scores.of(threads, results, skipped).write(sweepScores);
    } else {
      String heading = Summary.heading(input.source(), threads, hunch.protocol());
      print(Summary.of(heading, results, skipped));
      afterTable.accept(new Findings(input.source(), threads, hunch.protocol(), results, skipped));
    }
    return results.stream().allMatch(Result::identical) ? 0 : Main.FAILED;
  }

  public List<Entry> chosenWorkloads(List<String> names, Source source) {
    List<Entry> usable = catalog.stream().filter(entry -> entry.runsOn(source)).toList();
    List<String> known = usable.stream().map(Entry::name).toList();
    if (names.isEmpty()) {
      return usable.stream().filter(entry -> entry.isDefaultFor(source)).toList();
    }
    if (names.contains(SUITE) && source != Source.GENERATED) {
      throw refusal("the suite runs on generated data, so it cannot go with a file");
    }
    List<String> wanted = new ArrayList<>();
    for (String name : names) {
      wanted.addAll(
          switch (name) {
            case ALL -> known;
            case SUITE -> Catalog.SUITE;
            default -> List.of(name);
          });
    }
    for (String name : wanted) {
      if (!known.contains(name)) {
        throw refusal(
            "there is no workload '%s' for %s; choose from %s"
                .formatted(name, source.description(), String.join(", ", known)));
      }
    }
    return usable.stream().filter(entry -> wanted.contains(entry.name())).toList();
  }

  public List<Contest> prepare(
      List<Entry> chosen, Inputs inputs, Rig rig, Map<String, String> skipped) {
    List<Contest> contests = new ArrayList<>();
    for (int i = 0; i < chosen.size(); i++) {
      Entry entry = chosen.get(i);
      progress.show("preparing", i, chosen.size(), entry.name());
      try {
        contests.add(rig.prepare(entry.name(), entry.create(inputs)));
      } catch (NotApplicableException e) {
        skipped.put(entry.name(), String.valueOf(e.getMessage()));
      }
    }
    return contests;
  }

  /**
   * Warms every loop before timing any: a JVM that has seen only one would flatter Hunch.
   *
   * @param warmUp how long each is warmed; null for as long as it needs
   */
  public List<Result> race(List<Contest> contests, @Nullable Duration warmUp, Duration time) {
    List<WarmUp> warmUps =
        contests.stream().map(contest -> new WarmUp(contest, warmUp, contests.size())).toList();
    for (int i = 0; i < contests.size(); i++) {
      progress.show("warming", i, contests.size(), contests.get(i).name());
      warmUps.get(i).run();
    }
    List<Result> results = new ArrayList<>();
    for (int i = 0; i < contests.size(); i++) {
      progress.show("measuring", i, contests.size(), contests.get(i).name());
      results.add(warmUps.get(i).measure(time));
    }
    return results;
  }

  /** Lists the workloads in the help. */
  public static final class WorkloadNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Catalog.ALL.stream().map(Entry::name).iterator();
    }
  }
}
