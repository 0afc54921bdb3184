package dev.hunch.bench.stamp;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.hunch.AtomicStats;
import dev.hunch.Hunch;
import dev.hunch.bench.io.BadFileException;
import dev.hunch.bench.stamp.Application.Problem;
import dev.hunch.bench.stamp.Application.Run;
import java.lang.foreign.Arena;
import java.util.List;
import picocli.CommandLine;

/** Runs applications as the command does. */
public final class Solutions {
  /** For {@code @MethodSource}. */
  public static final String ALGORITHMS = "dev.hunch.bench.stamp.Solutions#algorithms";

  /** What {@link Run#check} said, and the blocks of {@link Run#solve}. */
  public record Solution(String answer, AtomicStats blocks) {}

  private Solutions() {}

  public static List<String> algorithms() {
    return List.of("auto", "tl2", "tl2-eager", "norec", "signature", "signature-eager");
  }

  public static Hunch hunch(String algorithm, int threads) {
    return Hunch.builder()
        .threads(threads)
        .option("hunch.atomic", algorithm)
        .option("hunch.governor", "off")
        .build();
  }

  /** Takes flags, or the name of a configuration. */
  public static Problem load(Application application, String flags) throws BadFileException {
    String[] words = application.configurations().getOrDefault(flags, flags).split(" ", -1);
    return CommandLine.populateCommand(application, words).load();
  }

  public static String sequential(Problem problem) {
    Run run = problem.sequential();
    run.solve();
    return run.check();
  }

  public static Solution transactional(Problem problem, String algorithm, int threads) {
    try (Hunch hunch = hunch(algorithm, threads);
        Arena arena = Arena.ofShared()) {
      Run run = problem.transactional(hunch, threads, arena);
      AtomicStats before = AtomicStats.total();
      run.solve();
      AtomicStats blocks = AtomicStats.total().minus(before);
      assertTrue(blocks.serialRuns() < blocks.commits() && blocks.writes() > 0, blocks::toString);
      return new Solution(run.check(), blocks);
    }
  }

  public static void assertRefused(Application application, String flags, String start) {
    String message =
        assertThrows(IllegalArgumentException.class, () -> load(application, flags)).getMessage();
    assertTrue(message.startsWith(start) && message.lines().count() == 1, message);
  }

  public static void assertWrong(Runnable check, String flaw) {
    String message = assertThrows(WrongAnswerException.class, check::run).getMessage();
    assertTrue(message.contains(flaw), message);
  }
}
