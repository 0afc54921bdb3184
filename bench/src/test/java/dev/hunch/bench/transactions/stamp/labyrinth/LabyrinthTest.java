package dev.hunch.bench.transactions.stamp.labyrinth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.bench.TestData;
import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.input.Maze;
import dev.hunch.bench.transactions.stamp.Application.Problem;
import dev.hunch.bench.transactions.stamp.Solutions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

class LabyrinthTest {
  @TempDir Path directory;

  @ParameterizedTest
  @MethodSource(Solutions.ALGORITHMS)
  void aCrowdedMazeIsRoutedUntilNoWayIsLeft(String algorithm) throws BadFileException {
    Problem problem = Solutions.load(new Labyrinth(), "-irandom-x32-y32-z3-n96");
    Solutions.Solution solution = Solutions.transactional(problem, algorithm, 3);
    assertThat(solution.answer()).contains("of 96 paths").doesNotContain("96 of");
    assertThat(solution.blocks().commits()).isGreaterThanOrEqualTo(2 * 96 + 3);
  }

  @ParameterizedTest
  @CsvSource({"x32-y32-z3-n96, 58, 62", "x48-y48-z3-n64, 62, 64", "x128-y128-z3-n128, 126, 128"})
  void routesAboutAsManyPathsAsStamp(String size, int least, int most) throws BadFileException {
    String answer = answer("-i" + TestData.path("stamp/labyrinth/random-" + size + ".txt"));
    assertThat(Integer.parseInt(answer.substring(0, answer.indexOf(' ')))).isBetween(least, most);
  }

  @Test
  void costsChooseTheWayAroundAWall() throws IOException, BadFileException {
    String maze = "-i" + file("# detour;d 3 2 2;;w 1 0 0;p 0 0 0  2 0 0 # across");
    assertThat(answer(maze, "-p"))
        .isEqualToIgnoringWhitespace(
            "1 of 1 paths routed, through 3 cells  z = 0 ### 111  z = 1 ... ...");
    assertThat(answer(maze, "-p", "-y9")).contains("cells").endsWith(" 1 1 1%n . . .".formatted());
  }

  @Test
  void theCheckFindsEachKindOfFlaw() throws IOException, BadFileException {
    var board = new Board(Maze.read(file("d 4 1 1;p 0 0 0 3 0 0")));
    int source = board.sources[0];
    var routes = new Routes(board, false);
    assertFlaw(routes, "has a path");
    routes.add(0, new int[] {source + 1});
    assertFlaw(routes, "has a gap");
    routes.add(0, new int[] {source + 2, source + 1, source + 2, source + 1});
    assertFlaw(routes, "crosses");
    routes.add(0, new int[] {source + 2, source + 1});
    assertFlaw(routes, "exactly the paths");
  }

  @Test
  void aFailedSearchNamesThePathCellsThatStoppedIt() throws IOException, BadFileException {
    var board = new Board(Maze.read(file("d 6 1 1;p 0 0 0 5 0 0")));
    int source = board.sources[0];
    var router = new Router(board, new Router.Costs(1, 1, 1, 0));
    System.arraycopy(board.newGrid(), 0, router.gridCopy, 0, board.cells());
    router.gridCopy[source + 2] = Board.markOf(1);
    router.gridCopy[source + 3] = Board.markOf(1);
    assertThat(router.expand(0)).isFalse();
    assertThat(router.blockingCells()).containsExactly(source + 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "d 2 2 2 | holds no paths",
        "p 0 0 0 1 1 1 | :1: the dimensions",
        "d 2 2 2;d 2 2 2 | :2: the dimensions",
        "d 2 0 2 | :1: the size in y must be from 1",
        "d 9999 9999 9999 | :1: the maze and its border have over",
        "d 2 2 2;p 0 0 0 1 2 1 | :2: the destination's y must be from 0 to 1, not 2",
        "d 2 2 2;p 1 1 1 1 1 1 | :2: the source and the destination",
        "d 2 2 2;w 1 1 | :2: the wall's z is missing",
        "d 2 2 2 2 | :1: unexpected '2'",
        "q 1 | :1: a line begins with"
      })
  void brokenFilesAreRefused(String lines, String message) {
    assertThatThrownBy(() -> answer("-i" + file(lines)))
        .isInstanceOf(BadFileException.class)
        .hasMessageContaining(message);
  }

  private Path file(String lines) throws IOException {
    return Files.writeString(directory.resolve("maze"), lines.replace(';', '\n'));
  }

  private static String answer(String... flags) throws BadFileException {
    return Solutions.sequential(CommandLine.populateCommand(new Labyrinth(), flags).load());
  }

  private static void assertFlaw(Routes routes, String message) {
    Solutions.assertWrong(() -> routes.check(routes.board.newGrid()), message);
  }
}
