package dev.hunch.bench.transactions.stamp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.AtomicStats;
import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.transactions.stamp.Application.Problem;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On one thread nothing conflicts, so a serial block failed the analysis or is irrevocable. */
class SerialBlocksTest {
  @ParameterizedTest
  @CsvSource({
    "bayes, -v20 -r1024 -n6 -p50, 0",
    "genome, -g3000 -s70 -n300, 1",
    "intruder, -n256, 0",
    "kmeans, -m4 -n4 -t0.05 -irandom-n500-d5-c6, 0",
    "kmeans, -m4 -n4 -t0.05 -irandom-n500-d5-c6 --reductions, 0",
    "labyrinth, -irandom-x32-y32-z3-n96, 0",
    "ssca2, -s8 -u1, 0",
    "vacation, -r200 -t1000 -u50, 0",
    "yada, -a20, 0"
  })
  void noBlockIsRefused(String name, String flags, int irrevocable) throws BadFileException {
    Application application =
        Suite.ALL.stream()
            .filter(entry -> entry.name().equals(name))
            .findAny()
            .orElseThrow()
            .factory()
            .get();
    Problem problem = Solutions.load(application, flags);
    // The first run initialises classes, which a block does serially.
    var _ = blocks(application, problem);
    assertThat(blocks(application, problem).serialRuns()).isEqualTo(irrevocable);
  }

  private static AtomicStats blocks(Application application, Problem problem) {
    return Solutions.transactional(
            "auto",
            1,
            application.settings(),
            (hunch, arena) -> problem.transactional(hunch, 1, arena))
        .blocks();
  }
}
