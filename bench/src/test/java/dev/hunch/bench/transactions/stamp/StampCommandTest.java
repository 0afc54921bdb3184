package dev.hunch.bench.transactions.stamp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.bench.cli.Main;
import dev.hunch.bench.cli.Progress;
import dev.hunch.bench.transactions.WrongAnswerException;
import dev.hunch.bench.transactions.stamp.labyrinth.Labyrinth;
import dev.hunch.bench.transactions.stamp.ssca2.Ssca2;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.lang.foreign.Arena;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Command;

class StampCommandTest {
  private static final String BRIEFLY = " --seconds=0 --warm-up=0";

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void laterFlagsOverrideTheConfiguration() {
    String words = "kmeans-high -i random-n100-d3-c2 -m2 -n2 -p3 --atomic NOrec";
    assertThat(run(Suite.ALL, words + BRIEFLY)).isZero();
    assertThat(out.toString())
        .contains("3 threads", "100 points of 3 features, generated", "2 clusters")
        .containsPattern("(?m)^kmeans-high +norec .* right$")
        .doesNotContain("Geometric");
  }

  @Test
  void allRunsEachApplication() {
    var suite =
        List.of(
            new Suite.Entry(Ssca2::new, "-t", "ssca2+ -s6"),
            new Suite.Entry(Labyrinth::new, "-t", "labyrinth -i random-x8-y8-z2-n4"));
    assertThat(run(suite, "all --threads 1" + BRIEFLY)).isZero();
    assertThat(out.toString())
        .contains("1 thread,", "64 vertices and", "4 pairs", "Geometric mean")
        .containsPattern("(?m)^ssca2\\+ .* right$");
  }

  @ParameterizedTest
  @ValueSource(strings = {"bayes", "labyrinth", "yada"})
  void fewBlocksRunOptimisticallyWithoutAWarmUp(String name) {
    assertThat(run(Suite.ALL, name + " --threads 1" + BRIEFLY)).isZero();
    assertThat(out.toString()).containsPattern("(?m)^" + name + " .* 0\\.\\d% .* right$");
  }

  @Test
  void theTableCountsTheBlocks() {
    runWith("hunch.specialize", "on", "ssca2 -s6 -t1");
    assertThat(out.toString()).containsPattern("(?m)^ssca2 .* 0.0% +0.000 +1.0 +2.0 +right$");
  }

  @Test
  void aPropertyOverridesTheSettingOfAnApplication() {
    runWith("hunch.side-effects", "detect", "yada -t1");
    assertThat(out.toString()).containsPattern("(?m)^yada .* (9\\d|100)\\.\\d% .* right$");
  }

  @Test
  void theMeanIsGeometric() {
    var blocks = new Outcome.Blocks(1, 0, 0, 0, 0);
    List<Outcome> outcomes =
        List.of(
            new Outcome("a", "tl2", "", 8, 1, blocks, true, ""),
            new Outcome("b", "tl2", "", 1, 2, blocks, true, ""));
    assertThat(StampSummary.of(2, outcomes)).contains("tl2: 2.00x");
  }

  @Test
  void everyConfigurationParses() {
    for (Suite.Entry entry : Suite.ALL) {
      for (String name : entry.configurations()) {
        assertThat(run(Suite.ALL, name + " --help")).as(name).isZero();
        assertThat(out.toString()).contains("stamp " + name, entry.threadsFlag() + ", --threads");
      }
    }
    assertThat(run(Suite.ALL, "all --help")).isZero();
    assertThat(run(Suite.ALL, "--help")).isZero();
    assertThat(out.toString()).contains("ssca2, ssca2+, ssca2++");
  }

  @Test
  void aSweepHasARowForEachAlgorithm() {
    assertThat(run(Suite.ALL, "ssca2 -s4 -t2 --atomic all" + BRIEFLY)).isZero();
    for (String algorithm : StampSweep.ALGORITHMS) {
      assertThat(out.toString()).containsPattern("(?m)^ssca2 +" + algorithm + " .* right$");
    }
  }

  @Test
  void oneWrongRunAmongRightOnesFailsTheCommand() {
    var suite = List.of(new Suite.Entry(WrongOnce::new, "-t", "wrong"));
    assertThat(run(suite, "wrong" + BRIEFLY)).isEqualTo(Main.FAILED);
    assertThat(out.toString()).contains("WRONG", "in a transactional run, the sum is off");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "kmeans-mid | 'kmeans-mid' is no application",
        "kmeans | needs -i",
        "kmeans-low -i absent.txt | absent.txt: no such file",
        "kmeans-low -n41 | -n must be from 1 to 40, not 41",
        "kmeans-low -m9999 | -m must be from 1 to 2048",
        "kmeans-low -tNaN | -t must be from 0 to 1",
        "labyrinth -z0 | -z must be from 1",
        "labyrinth -i random-x2-y2-z1-n3 | n in -i must be from 1 to 2",
        "ssca2 -s40 | -s must be from 1",
        "ssca2 -sx | '-s'",
        "ssca2 -u2 | -u must be from 0 to 1",
        "ssca2 -t0 | hunch.threads",
        "ssca2 --atomic tl3 | tl2-eager",
        "all -s3 | '-s3'",
        "all --seconds=-1 | --seconds must be"
      })
  void aMistakeGetsOneLine(String words, String message) {
    assertThat(run(Suite.ALL, words)).isEqualTo(Main.BAD_INPUT);
    assertThat(err.toString()).hasLineCount(1).contains(message);
    assertThat(out.toString()).isEmpty();
  }

  private void runWith(String property, String value, String words) {
    System.setProperty(property, value);
    try {
      assertThat(run(Suite.ALL, words + BRIEFLY)).isZero();
    } finally {
      System.clearProperty(property);
    }
  }

  private int run(List<Suite.Entry> suite, String words) {
    return Main.commandLine(List.of(), suite, new Progress(Writer.nullWriter()))
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .execute(("stamp " + words).split(" "));
  }

  /** Its fourth run, which is the second transactional one, is wrong. */
  @Command(name = "wrong")
  private static final class WrongOnce
      implements Application, Application.Problem, Application.Run {
    private int runs;

    @Override
    public SequencedMap<String, String> configurations() {
      return new LinkedHashMap<>();
    }

    @Override
    public Problem load() {
      return this;
    }

    @Override
    public String input() {
      return "nothing";
    }

    @Override
    public Run sequential() {
      return this;
    }

    @Override
    public Run transactional(Hunch hunch, int threads, Arena arena) {
      return this;
    }

    @Override
    public void solve() {
      runs++;
    }

    @Override
    public String check() {
      if (runs == 4) {
        throw new WrongAnswerException("the sum is off");
      }
      return "fine";
    }
  }
}
