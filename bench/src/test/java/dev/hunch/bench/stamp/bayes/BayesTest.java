package dev.hunch.bench.stamp.bayes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.AtomicStats;
import dev.hunch.Hunch;
import dev.hunch.bench.stamp.Rendezvous;
import dev.hunch.bench.stamp.WrongAnswerException;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class BayesTest {
  private static final String SMALL = "-v20 -r1024 -n6 -p50 -i2 -e4";

  @ParameterizedTest
  @ValueSource(strings = {"auto", "tl2", "tl2-eager", "norec", "signature", "signature-eager"})
  void learnsOnThreeThreads(String algorithm) {
    try (Hunch hunch = Hunch.builder().threads(3).option("hunch.atomic", algorithm).build();
        Arena arena = Arena.ofShared()) {
      LearningProblem problem = load(SMALL);
      Network network = problem.transactional(hunch, 3, arena).network();
      var overlap = new Rendezvous(3);
      var run = new Learning(problem, overlap.at("pop", Network.class, network), 3);
      AtomicStats before = AtomicStats.total();
      int edges = edges(solved(run));
      assertThat(overlap.happened()).isTrue();
      assertThat(edges).isGreaterThan(20);
      assertThat(AtomicStats.total().minus(before).commits()).isGreaterThan(4L * edges);
    }
  }

  @Test
  void runsThePublishedConfiguration() {
    long[] parents = solved(load(new Bayes().configurations().get("bayes")).sequential());
    assertThat(parents).hasSize(32);
    assertThat(edges(parents)).isPositive();
  }

  @Test
  void findsTheOneDependence() {
    // Variable 3 copies variable 1, and the others take all values equally often.
    var records =
        new Records(4, LongStream.range(0, 64).map(i -> (i & 7) | ((i & 2) << 2)).toArray());
    var problem = new LearningProblem(records, new AdTree(records), new Criterion(64, 1, 3, 1));
    Learning run = problem.sequential();
    assertThat(solved(run)).containsExactly(0, 0b1000, 0, 0);
    // 64 ln 2 for each free variable, and (ln 64) / 2 for the edge.
    assertThat(run.check()).isEqualTo("edges: 1, score -135.2, up from -177.4");
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "5, 2000", "20, 500", "64, 100"})
  void treeCountsAsAScanDoes(int variables, int count) {
    Records records = Records.sample(variables, count, 4, 50, 3);
    var tree = new AdTree(records);
    var random = new SplittableRandom(4);
    for (int query = 0; query < 100; query++) {
      long set = random.ints(query % 8, 0, variables).mapToLong(v -> 1L << v).distinct().sum();
      int[] expected = new int[1 << Long.bitCount(set)];
      int[] actual = random.ints(expected.length).toArray();
      records.tabulate(set, expected);
      tree.tabulate(set, actual);
      assertThat(actual).isEqualTo(expected);
    }
  }

  @Test
  void flagsSteerTheSearch() {
    long[] usual = solved(load("-v20 -r1024 -n6 -p50").sequential());
    assertThat(edges(solved(load("-v20 -r1024 -n6 -p50 -i40").sequential())))
        .isLessThan(edges(usual));
    assertThat(solved(load("-v20 -r1024 -n6 -p50 -q0.001").sequential())).isNotEqualTo(usual);
    assertThat(solved(load("-v20 -r1024 -n6 -p50 -s2").sequential())).isNotEqualTo(usual);
    assertThat(solved(load("-v20 -r1024 -n6 -p50 -e0").sequential())).containsOnly(0);
  }

  @Test
  void checkFindsFlaws() {
    Learning run = load(SMALL).sequential();
    long[] parents = run.network().parents();
    assertFlaw(run, "could have better parents");
    parents[0] = 0b10;
    assertFlaw(run, "do not add up");
    parents[0] = 0b111110;
    assertFlaw(run, "too many parents");
    parents[1] = 0b1;
    assertFlaw(run, "its own ancestor");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"-e=-2", "-e=17", "-i=-1", "-n=21", "-p=101", "-q=0", "-q=NaN", "-r=0", "-v=65"})
  void refusesBadFlags(String flag) {
    assertThatThrownBy(() -> load(flag))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageStartingWith(flag.substring(0, 2) + " must be");
  }

  private static void assertFlaw(Learning run, String flaw) {
    assertThatThrownBy(run::check)
        .isInstanceOf(WrongAnswerException.class)
        .hasMessageContaining(flaw);
  }

  private static long[] solved(Learning run) {
    run.solve();
    assertThat(run.check()).contains("score");
    return run.network().parents();
  }

  private static int edges(long[] parents) {
    return Arrays.stream(parents).mapToInt(Long::bitCount).sum();
  }

  private static LearningProblem load(String flags) {
    return (LearningProblem) CommandLine.populateCommand(new Bayes(), flags.split(" ", -1)).load();
  }
}
