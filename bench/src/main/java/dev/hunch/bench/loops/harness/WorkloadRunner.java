package dev.hunch.bench.loops.harness;

import dev.hunch.bench.cli.Progress;
import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.loops.Catalog;
import dev.hunch.bench.loops.Catalog.Entry;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.NotApplicableException;
import dev.hunch.bench.loops.Source;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** Prepares the chosen workloads, warms all of them, and then measures each. */
public final class WorkloadRunner {
  public static final String ALL = "all";
  private static final String SUITE = "suite";

  private final CommandLine command;
  private final List<Entry> catalog;
  private final Progress progress;
  private final @Nullable Duration warmUp;
  private final Duration time;

  /**
   * Each workload is warmed for {@code warmUp}, or until it is warm if that is null, and measured
   * for {@code time}.
   */
  public WorkloadRunner(
      CommandLine command,
      List<Entry> catalog,
      Progress progress,
      @Nullable Duration warmUp,
      Duration time) {
    this.command = command;
    this.catalog = catalog;
    this.progress = progress;
    this.warmUp = warmUp;
    this.time = time;
  }

  /** Runs the workloads in {@code names}, or the default ones if it is empty. */
  public Measurements run(HunchOptions hunch, InputOptions input, List<String> names)
      throws BadFileException {
    try (Harness harness = hunch.openHarness(command)) {
      Inputs inputs = input.read(command, progress);
      List<Entry> chosen = chosenWorkloads(names, inputs.source());
      Map<String, String> skipped = new LinkedHashMap<>();
      List<Result> results = warmAndMeasure(prepare(chosen, inputs, harness, skipped));
      return new Measurements(
          input.source(), harness.threads(), hunch.protocol(), results, skipped);
    } catch (OutOfMemoryError _) {
      throw refusal("out of memory; use less data or fewer threads, or set JAVA_OPTS=-Xmx...");
    } finally {
      progress.clear();
    }
  }

  private List<Entry> chosenWorkloads(List<String> names, Source source) {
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

  private List<Comparison> prepare(
      List<Entry> chosen, Inputs inputs, Harness harness, Map<String, String> skipped) {
    List<Comparison> comparisons = new ArrayList<>();
    for (int i = 0; i < chosen.size(); i++) {
      Entry entry = chosen.get(i);
      progress.show("preparing", i, chosen.size(), entry.name());
      try {
        comparisons.add(harness.prepare(entry.name(), entry.create(inputs)));
      } catch (NotApplicableException e) {
        skipped.put(entry.name(), String.valueOf(e.getMessage()));
      }
    }
    return comparisons;
  }

  /**
   * Warms every loop before timing any. In a JVM that has seen only one loop, the JIT compiles
   * Hunch's shared code for that loop alone, which is faster than in a real program.
   */
  private List<Result> warmAndMeasure(List<Comparison> comparisons) {
    int count = comparisons.size();
    List<WarmUp> warmUps =
        comparisons.stream().map(each -> new WarmUp(each, warmUp, count)).toList();
    for (int i = 0; i < count; i++) {
      progress.show("warming", i, count, comparisons.get(i).name());
      warmUps.get(i).run();
    }
    List<Result> results = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      progress.show("measuring", i, count, comparisons.get(i).name());
      results.add(warmUps.get(i).measure(time));
    }
    return results;
  }

  private ParameterException refusal(String message) {
    return new ParameterException(command, message);
  }
}
