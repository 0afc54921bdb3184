package dev.hunch.bench.transactions.stamp.labyrinth;

import dev.hunch.Hunch;
import dev.hunch.bench.cli.Bounds;
import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.input.Maze;
import dev.hunch.bench.input.Maze.Cell;
import dev.hunch.bench.transactions.stamp.Application;
import dev.hunch.bench.transactions.stamp.Flags;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.SplittableRandom;
import java.util.stream.Gatherers;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Joins pairs of cells in a three-dimensional grid by paths that do not cross. */
@Command(
    name = "labyrinth",
    description = "Routes paths through a maze with Lee's algorithm.",
    footer =
        "%nA maze file has a line 'd X Y Z' for the size, then 'p X Y Z X Y Z' for each pair of"
            + " cells to join and 'w X Y Z' for each wall. In a generated name, x, y and z give the"
            + " size and n the number of pairs.")
public final class Labyrinth implements Application {
  private static final long SEED = 1;

  @Option(
      names = "-i",
      paramLabel = "FILE",
      description = "The maze, or a name such as random-x32-y32-z3-n96 to generate one.")
  private @Nullable Path file;

  @Option(names = "-x", paramLabel = "COST", description = "Cost of a step in x (default: 1).")
  private int costOfX = 1;

  @Option(names = "-y", paramLabel = "COST", description = "Cost of a step in y (default: 1).")
  private int costOfY = 1;

  @Option(names = "-z", paramLabel = "COST", description = "Cost of a step in z (default: 2).")
  private int costOfZ = 2;

  @Option(names = "-b", paramLabel = "COST", description = "Cost of a bend (default: 1).")
  private int costOfBend = 1;

  @Option(names = "-p", description = "Print the routed maze.")
  private boolean print;

  @Override
  public SequencedMap<String, String> configurations() {
    SequencedMap<String, String> flags = new LinkedHashMap<>();
    flags.put("labyrinth", "-i random-x32-y32-z3-n96");
    flags.put("labyrinth+", "-i random-x48-y48-z3-n64");
    flags.put("labyrinth++", "-i random-x512-y512-z7-n512");
    return flags;
  }

  @Override
  public Map<String, String> settings() {
    return ANALYSE_AT_ONCE;
  }

  @Override
  public Problem load() throws BadFileException {
    Bounds.require("-x", costOfX, 1, Router.Costs.MOST);
    Bounds.require("-y", costOfY, 1, Router.Costs.MOST);
    Bounds.require("-z", costOfZ, 1, Router.Costs.MOST);
    Bounds.require("-b", costOfBend, 0, Router.Costs.MOST);
    if (file == null) {
      throw new IllegalArgumentException("labyrinth needs -i FILE");
    }
    Optional<int[]> sizes = Flags.sizesToGenerate(file, "xyzn");
    Maze maze = sizes.isPresent() ? generate(sizes.get()) : Maze.read(file);
    Cell size = maze.size();
    String origin = sizes.isPresent() ? "generated" : file.toString();
    return new LabyrinthProblem(
        "%,d pairs in %d x %d x %d cells, %s"
            .formatted(maze.pairs().size(), size.x(), size.y(), size.z(), origin),
        new Board(maze),
        new Router.Costs(costOfX, costOfY, costOfZ, costOfBend),
        print);
  }

  /** Makes a maze without walls, in which no two pairs share an end. */
  private static Maze generate(int[] sizes) {
    var size = new Cell(sizes[0], sizes[1], sizes[2]);
    if (!size.isFeasibleSize()) {
      throw new IllegalArgumentException(
          "the maze of -i and its border have over %,d cells".formatted(Maze.MOST_CELLS));
    }
    Bounds.require("n in -i", sizes[3], 1, size.x() * size.y() * size.z() / 2);
    var random = new SplittableRandom(SEED);
    List<Maze.Pair> pairs =
        Stream.generate(
                () ->
                    new Cell(
                        random.nextInt(size.x()),
                        random.nextInt(size.y()),
                        random.nextInt(size.z())))
            .distinct()
            .gather(Gatherers.windowFixed(2))
            .limit(sizes[3])
            .map(ends -> new Maze.Pair(ends.getFirst(), ends.getLast()))
            .toList();
    return new Maze(size, List.of(), pairs);
  }

  private record LabyrinthProblem(String input, Board board, Router.Costs costs, boolean print)
      implements Problem {
    @Override
    public Run sequential() {
      return new PlainRouting(new Routes(board, print), costs);
    }

    @Override
    public Run transactional(Hunch hunch, int threads, Arena arena) {
      return new TxRouting(new Routes(board, print), costs, hunch, threads, arena);
    }
  }
}
