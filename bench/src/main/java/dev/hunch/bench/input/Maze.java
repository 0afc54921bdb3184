package dev.hunch.bench.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A box of cells, some of them walls, and the pairs of cells that labyrinth is to join. */
public record Maze(Cell size, List<Cell> walls, List<Pair> pairs) {
  /** The most cells, a border of one cell included. */
  public static final int MOST_CELLS = 20_000_000;

  private static final int BYTES_PER_WALL = 32;
  private static final int BYTES_PER_PAIR = 96;

  public record Cell(int x, int y, int z) {
    /** Whether a maze may have this as its size. */
    public boolean isFeasibleSize() {
      return (x + 2.0) * (y + 2.0) * (z + 2.0) <= MOST_CELLS;
    }
  }

  public record Pair(Cell source, Cell target) {
    public double squaredDistance() {
      return Math.pow(source.x - target.x, 2)
          + Math.pow(source.y - target.y, 2)
          + Math.pow(source.z - target.z, 2);
    }
  }

  /**
   * Reads STAMP's lines: {@code d X Y Z}, then any of {@code p X Y Z X Y Z} and {@code w X Y Z}.
   */
  public static Maze read(Path path) throws BadFileException {
    Cell size = null;
    List<Cell> walls = new ArrayList<>();
    List<Pair> pairs = new ArrayList<>();
    try (TextFile file = TextFile.open(path)) {
      for (Fields fields; (fields = file.nextFields('#')) != null; ) {
        String kind = fields.word("kind");
        if (!List.of("d", "p", "w").contains(kind)) {
          throw file.error("a line begins with d, p, w or #, not " + Fields.quote(kind));
        } else if (kind.equals("d") != (size == null)) {
          throw file.error("the dimensions (d X Y Z) must be given once, before paths and walls");
        } else if (size == null) {
          size = readSize(file, fields);
        } else if (kind.equals("p")) {
          pairs.add(readPair(file, fields, size));
        } else {
          walls.add(readCell(file, fields, "wall's", size));
        }
        fields.requireEnd("last z");
        file.heap().count("paths and walls", kind.equals("p") ? BYTES_PER_PAIR : BYTES_PER_WALL);
      }
    }
    if (size == null || pairs.isEmpty()) {
      throw new BadFileException(path, "the file holds no paths to route");
    }
    return new Maze(size, walls, pairs);
  }

  private static Cell readSize(TextFile file, Fields fields) throws BadFileException {
    var size =
        new Cell(
            readNumber(file, fields, "size in x", 1, MOST_CELLS),
            readNumber(file, fields, "size in y", 1, MOST_CELLS),
            readNumber(file, fields, "size in z", 1, MOST_CELLS));
    if (!size.isFeasibleSize()) {
      throw file.error("the maze and its border have over %,d cells".formatted(MOST_CELLS));
    }
    return size;
  }

  private static Pair readPair(TextFile file, Fields fields, Cell size) throws BadFileException {
    Cell source = readCell(file, fields, "source's", size);
    Cell target = readCell(file, fields, "destination's", size);
    if (source.equals(target)) {
      throw file.error("the source and the destination are the same cell");
    }
    return new Pair(source, target);
  }

  private static Cell readCell(TextFile file, Fields fields, String whose, Cell size)
      throws BadFileException {
    return new Cell(
        readNumber(file, fields, whose + " x", 0, size.x - 1),
        readNumber(file, fields, whose + " y", 0, size.y - 1),
        readNumber(file, fields, whose + " z", 0, size.z - 1));
  }

  private static int readNumber(TextFile file, Fields fields, String what, int least, int most)
      throws BadFileException {
    long number = fields.integer(what);
    if (number < least || number > most) {
      throw file.error("the %s must be from %d to %d, not %d".formatted(what, least, most, number));
    }
    return (int) number;
  }
}
