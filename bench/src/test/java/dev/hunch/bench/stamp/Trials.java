package dev.hunch.bench.stamp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.AtomicStats;
import dev.hunch.Hunch;
import dev.hunch.bench.io.BadFileException;
import dev.hunch.bench.stamp.Application.Problem;
import dev.hunch.bench.stamp.Application.Run;
import java.lang.foreign.Arena;
import java.util.List;
import picocli.CommandLine;

/** Loads and solves problems for the tests. */
public final class Trials {
  public static final String ALGORITHMS = "dev.hunch.bench.stamp.Trials#algorithms";
  public static final int THREADS = 3;

  /** The checked answer of a transactional run, and the number of its blocks. */
  public record Trial(String answer, long commits) {}

  private Trials() {}

  public static List<String> algorithms() {
    return List.of("auto", "tl2", "tl2-eager", "norec", "signature", "signature-eager");
  }

  public static Problem load(Application application, String... flags) throws BadFileException {
    return CommandLine.populateCommand(application, flags).load();
  }

  public static String answer(Run run) {
    run.solve();
    return run.check();
  }

  public static Trial transactional(Problem problem, String algorithm) {
    try (Hunch hunch = Hunch.builder().threads(THREADS).option("hunch.atomic", algorithm).build();
        Arena arena = Arena.ofShared()) {
      AtomicStats before = AtomicStats.total();
      String answer = answer(problem.transactional(hunch, THREADS, arena));
      AtomicStats stats = AtomicStats.total().minus(before);
      assertThat(stats.commits()).as("optimistic commits").isGreaterThan(stats.serialRuns());
      return new Trial(answer, stats.commits());
    }
  }
}
