package dev.hunch.bench.transactions.stamp.bayes;

import static dev.hunch.bench.transactions.stamp.Solutions.assertWrong;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.bench.transactions.stamp.Solutions;
import dev.hunch.bench.transactions.stamp.Solutions.Solution;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class BayesTest {
  private static final String SMALL = "-v20 -r1024 -n6 -p50 -i2 -e4";

  @ParameterizedTest
  @MethodSource(Solutions.ALGORITHMS)
  void learnsOnThreeThreads(String algorithm) {
    LearningProblem problem = load(SMALL);
    var missing = new CountDownLatch(3);
    Solution solution =
        Solutions.transactional(
            algorithm,
            3,
            new Bayes().settings(),
            (hunch, arena) -> {
              Network network = problem.transactional(hunch, 3, arena).network();
              return new Learning(
                  problem, Solutions.meetingAt("pop", Network.class, network, missing), 3);
            });
    long edges = solution.firstNumber();
    assertThat(missing.getCount()).isZero();
    assertThat(edges).isGreaterThan(20);
    assertThat(solution.blocks().commits()).isGreaterThan(4 * edges);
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
    assertWrong(run::check, "could have better parents");
    parents[0] = 0b10;
    assertWrong(run::check, "do not add up");
    parents[0] = 0b111110;
    assertWrong(run::check, "too many parents");
    parents[1] = 0b1;
    assertWrong(run::check, "its own ancestor");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"-e=-2", "-e=17", "-i=-1", "-n=21", "-p=101", "-q=0", "-q=NaN", "-r=0", "-v=65"})
  void refusesBadFlags(String flag) {
    Solutions.assertRefused(new Bayes(), flag, flag.substring(0, 2) + " must be");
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
