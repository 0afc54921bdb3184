package dev.hunch.bench.transactions.stamp.yada;

import static dev.hunch.bench.loops.geometry.HalfEdges.NONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.bench.TestData;
import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.input.Points;
import dev.hunch.bench.transactions.WrongAnswerException;
import dev.hunch.bench.transactions.stamp.Application;
import dev.hunch.bench.transactions.stamp.Solutions;
import dev.hunch.bench.transactions.stamp.Solutions.Solution;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class YadaTest {
  @ParameterizedTest
  @MethodSource(Solutions.ALGORITHMS)
  void refinesOnThreeThreads(String algorithm) throws BadFileException {
    Application.Problem problem = load("-a28", "--points", "1500");
    var missing = new CountDownLatch(3);
    Solution solution =
        Solutions.transactional(
            algorithm,
            3,
            new Yada().settings(),
            (hunch, arena) ->
                ((Refinement) problem.transactional(hunch, 3, arena))
                    .through(store -> Solutions.meetingAt("take", Store.class, store, missing)));
    assertThat(solution.answer()).endsWith(" elements");
    assertThat(missing.getCount()).isZero();
    long insertions = (solution.firstNumber() - 2998) / 2;
    assertThat(insertions).isGreaterThan(1000);
    assertThat(solution.blocks().commits()).isGreaterThan(insertions);
  }

  @Test
  void generatesAnInputOfThePublishedSize() throws BadFileException {
    Application.Problem problem = load(new Yada().configurations().get("yada").split(" ", -1));
    assertThat(problem.input()).startsWith("1,264 elements").contains("generated");
    assertThat(refine(problem).elements()).isGreaterThan(2000);
  }

  /** The count at the end depends on the order of work. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "633.2         | -a20 | 1,264 elements, 438 of them bad    | 2678",
        "ttimeu10000.2 | -a15 | 19,998 elements, 2,931 of them bad | 30158"
      })
  void agreesWithStamp(String mesh, String angle, String start, long end) throws BadFileException {
    Path nodes = TestData.path("stamp/yada/" + mesh + ".node.gz");
    Application.Problem problem = load(angle, "-i", nodes.resolveSibling(mesh).toString());
    assertThat(problem.input()).startsWith(start);
    assertThat(refine(problem).elements()).isBetween(end * 95 / 100, end * 105 / 100);
  }

  @Test
  void splitsASegmentInsideTheMesh() {
    MeshBuilder builder = builder(0, 0, 9, 0, 9, 9, 0, 9, 1, 4, 8, 4.5, 4, 4.4);
    int[] corners = {0, 1, 4, 1, 5, 4, 4, 5, 6, 1, 2, 5, 5, 2, 6, 6, 2, 3, 4, 6, 3, 0, 4, 3};
    for (int i = 0; i < corners.length; i += 3) {
      builder.addTriangle(corners[i], corners[i + 1], corners[i + 2]);
    }
    builder.addSegment(4, 5);
    Mesh refined = refine(new MeshProblem(builder.build(), 25, "with a slit"));
    assertThat(refined.segments().filter(edge -> refined.twin(edge) != NONE)).hasSizeGreaterThan(1);
  }

  @Test
  void refusesAMeshWithACornerSharperThanTheAngle() {
    MeshBuilder builder = builder(1, 1, 11, 1, 10, 2);
    builder.addTriangle(0, 1, 2);
    assertThatThrownBy(() -> new MeshProblem(builder.build(), 20, "of a wedge"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageStartingWith("refining to -a 20.0 does not end");
  }

  @Test
  void refusesAMeshThatIsNotDelaunay() {
    MeshBuilder builder = builder(0, 0, 5, -1, 10, 0, 5, 1);
    builder.addTriangle(0, 1, 2);
    builder.addTriangle(0, 2, 3);
    assertThatThrownBy(() -> new MeshProblem(builder.build(), 20, "of a kite"))
        .hasMessage("the mesh of a kite is not Delaunay");
  }

  @Test
  void checkFindsFlaws() throws BadFileException {
    var problem = (MeshProblem) load();
    assertThatThrownBy(problem.sequential()::check).isInstanceOf(WrongAnswerException.class);
    Mesh refined = refine(problem);
    assertThatThrownBy(() -> MeshCheck.verify(problem.mesh, refined, 21))
        .hasMessage("a triangle is too skinny");

    int edge = refined.edges().filter(e -> !refined.isSegment(e)).findFirst().orElseThrow();
    refined.cells[edge] = Cell.of(refined.apex(edge), NONE, true);
    assertThatThrownBy(() -> MeshCheck.verify(problem.mesh, refined, 20))
        .hasMessage("two neighbours disagree about their edge");

    Mesh other = refine(load("--points", "700"));
    assertThatThrownBy(() -> MeshCheck.verify(problem.mesh, other, 20))
        .hasMessage("the mesh's area has changed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-a=-1", "-a=31", "-a=NaN", "--points=2"})
  void refusesBadFlags(String flag) {
    Solutions.assertRefused(new Yada(), flag, flag.substring(0, flag.indexOf('=')) + " must be");
  }

  private static MeshBuilder builder(double... coordinates) {
    var points = new Points.Builder(0);
    for (int i = 0; i < coordinates.length; i += 2) {
      points.add(coordinates[i], coordinates[i + 1]);
    }
    return new MeshBuilder(points.build("by hand"));
  }

  private static Mesh refine(Application.Problem problem) {
    var run = (Refinement) problem.sequential();
    run.solve();
    assertThat(run.check()).endsWith(" elements");
    return run.mesh();
  }

  private static Application.Problem load(String... flags) throws BadFileException {
    return CommandLine.populateCommand(new Yada(), flags).load();
  }
}
