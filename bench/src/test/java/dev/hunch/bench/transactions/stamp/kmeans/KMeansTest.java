package dev.hunch.bench.transactions.stamp.kmeans;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.hunch.bench.TestData;
import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.input.Features;
import dev.hunch.bench.transactions.stamp.Application.Problem;
import dev.hunch.bench.transactions.stamp.Solutions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class KMeansTest {
  @TempDir Path directory;

  @ParameterizedTest
  @MethodSource(Solutions.ALGORITHMS)
  void bothVersionsAgree(String algorithm) throws BadFileException {
    Problem problem = Solutions.load(new KMeans(), "-m5 -n4 -t0.05 -irandom-n500-d5-c6");
    Solutions.Solution solution = Solutions.transactional(problem, algorithm, 3);
    assertThat(solution.answer()).isEqualTo(Solutions.sequential(problem));
    assertThat(solution.blocks().commits() % (500 + 3)).isZero();
    assertThat(solution.blocks().reads()).isPositive().isEqualTo(solution.blocks().writes());
  }

  @ParameterizedTest
  @MethodSource(Solutions.ALGORITHMS)
  void theVariantWithReductionsReadsNothing(String algorithm) throws BadFileException {
    Problem problem =
        Solutions.load(new KMeans(), "-m5 -n4 -t0.05 -irandom-n500-d5-c6 --reductions");
    Solutions.Solution solution = Solutions.transactional(problem, algorithm, 3);
    assertThat(solution.answer()).isEqualTo(Solutions.sequential(problem));
    assertThat(solution.blocks().reads()).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 0.5 2\n2 3 4",
        "1 0.5,2\n2 3,4",
        "1 0.5, 2,\n2 3, 4,",
        "1\t0.5 , 2\n2\t3 , 4",
        "1,0.5,2\n#2,9,9\n2,3,4",
        "1, 0.5, 2\n2, 3, 4",
        "Points\nid,feature 1,feature 2\n1,\"0.5\",2\n,,\n2,3,4",
        ",0,1\n0,0.5,2\n1,3,4",
        "# a, \"b\n1,0.5,2\n# c\"\n2,0.3D+01,4",
        "id;a;b\n1;0.5;2\n2;3;4"
      })
  void blanksOrCommasSeparateFeatures(String text) throws IOException, BadFileException {
    assertThat(Features.readText(Files.writeString(directory.resolve("points"), text)))
        .isDeepEqualTo(new float[][] {{0.5f, 2}, {3, 4}});
  }

  @ParameterizedTest
  @CsvSource({"n2048-d16, 15, 0.05", "n2048-d16, 40, 0.05", "n16384-d24, 15, 0.00001"})
  void findsTheCentresThatStampFinds(String size, int clusters, String threshold)
      throws BadFileException {
    float[][] points =
        Features.readText(TestData.path("stamp/kmeans/random-" + size + "-c16.txt.gz"));
    String name =
        "stamp/kmeans/kmeans-random-%s-c16-k%d-t%s.centres.txt"
            .formatted(size, clusters, threshold);
    float[][] expected = Features.readText(TestData.path(name));
    Samples.standardise(points);
    var clustering = new Clustering(points, clusters, Double.parseDouble(threshold));
    PlainPasses.converge(clustering);
    for (int cluster = 0; cluster < clusters; cluster++) {
      assertThat(clustering.history.getLast()[cluster])
          .containsExactly(expected[cluster], within(1e-3f));
    }
  }

  @Test
  void theCheckFindsEachKindOfFlaw() {
    assertFlaw(clustering -> clustering.counted--, "count every point");
    assertFlaw(clustering -> clustering.membership[7] ^= 1, "point 7");
    assertFlaw(clustering -> clustering.moved--, "points moved");
    assertFlaw(clustering -> clustering.moved = 200, "not settled");
    assertFlaw(clustering -> clustering.history.getLast()[1][0] += 1e-3f, "centre 1");
  }

  @Test
  void textAndBinaryFilesGiveTheSameClusters() throws IOException, BadFileException {
    Path text = Files.writeString(directory.resolve("text"), "1 0 5\r\n\r\n2\t4 5\r\n");
    var bytes = ByteBuffer.allocate(24).order(ByteOrder.LITTLE_ENDIAN).putInt(2).putInt(2);
    bytes.asFloatBuffer().put(new float[] {0, 5, 4, 5});
    Path binary = Files.write(directory.resolve("binary"), bytes.array());
    assertThat(answer("-i" + text)).endsWith("distance 1.000");
    assertThat(answer("-z", "-i" + text)).endsWith("distance 4.000");
    assertThat(answer("-z", "-b", "-i" + binary)).endsWith("distance 4.000");
    assertThatThrownBy(() -> answer("-b", "-i" + text)).hasMessageContaining("is it text?");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "'' | holds no points",
        "0,1,2;1,5,6 | may be a header or a point",
        "1 | :1: the feature is missing",
        "0.5 1 | :1: the point's number '0.5' is not an integer",
        "1 2 3;2 4 | :2: this point has 1 features, and the first has 2",
        "1 nan | :1: the feature NaN is not between",
        "1 0,5;2 1,5 | has one feature or two; write a decimal point",
        "1 0,5 2,5 | :1: '5 2' is not one number; write a decimal point",
        "1,2,3;2,\"0,5\",1 | :2: the feature '0,5' is not a number; write a decimal point",
        "1,2,3;2,,3 | :2: the feature is missing",
        "a,2,3;2,2,3 | :1: the point's number 'a' is not an integer"
      })
  void brokenFilesAreRefused(String lines, String message) throws IOException {
    Path file = Files.writeString(directory.resolve("points"), lines.replace(';', '\n'));
    assertThatThrownBy(() -> answer("-i" + file))
        .isInstanceOf(BadFileException.class)
        .hasMessageContaining(message);
  }

  private static String answer(String... flags) throws BadFileException {
    var words = new ArrayList<>(List.of(flags));
    words.addAll(List.of("-m1", "-n1"));
    return Solutions.sequential(
        CommandLine.populateCommand(new KMeans(), words.toArray(String[]::new)).load());
  }

  private static void assertFlaw(Consumer<Clustering> damage, String message) {
    var clustering = new Clustering(Samples.generate(200, 3, 4), 4, 0.05);
    PlainPasses.converge(clustering);
    assertThat(ClusteringCheck.check(clustering)).startsWith("4 clusters");
    damage.accept(clustering);
    Solutions.assertWrong(() -> ClusteringCheck.check(clustering), message);
  }
}
