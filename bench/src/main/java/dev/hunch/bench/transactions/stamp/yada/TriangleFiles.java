package dev.hunch.bench.transactions.stamp.yada;

import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.input.Fields;
import dev.hunch.bench.input.Points;
import dev.hunch.bench.input.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Reads a mesh from the .node, .ele and .poly files of Shewchuk's Triangle, each perhaps with .gz
 * added. Attributes and markers are passed over, and so are holes, which have no triangles anyway.
 */
final class TriangleFiles {
  private static final int MOST_ROWS = 20_000_000;

  /** Fourth powers of distances must not overflow. */
  private static final double LARGEST_COORDINATE = 1e60;

  /** A vertex brings two triangles, in the builder and in the mesh. */
  private static final int BYTES_PER_VERTEX = 200;

  private final String prefix;

  /** The number of the first vertex, which in these files is 0 or 1. */
  private long firstVertex;

  private int vertexCount;

  private TriangleFiles(String prefix) {
    this.prefix = prefix;
  }

  /** Takes the files' common prefix, or the name of any one of them. */
  static Mesh read(String name) throws BadFileException {
    return new TriangleFiles(name.replaceFirst("\\.((node|ele|poly)(\\.gz)?)?$", "")).read();
  }

  private Mesh read() throws BadFileException {
    MeshBuilder builder;
    try (TextFile file = open(".node")) {
      Fields header = row(file, "header");
      builder = new MeshBuilder(readVertices(file, header, count(file, header, "vertex count", 3)));
      requireEnd(file, "vertices");
    }
    try (TextFile file = open(".ele")) {
      readTriangles(file, builder);
      requireEnd(file, "triangles");
    }
    try (TextFile file = open(".poly")) {
      readSegments(file, builder);
    }
    return builder.build();
  }

  private Points readVertices(TextFile file, Fields header, int count) throws BadFileException {
    if (header.hasNext() && header.integer("dimension") != 2) {
      throw file.error("the dimension must be 2");
    }
    file.heap()
        .require(
            file.lineNumber(),
            "a mesh of %,d vertices".formatted(count),
            (double) count * BYTES_PER_VERTEX);
    long attributes = header.hasNext() ? header.integer("attribute count") : 0;
    long extras = header.hasNext() ? attributes + header.integer("marker count") : Long.MAX_VALUE;
    vertexCount = count;
    var points = new Points.Builder(0);
    for (int i = 0; i < count; i++) {
      Fields row = row(file, "last vertex");
      long number = row.integer("vertex number");
      if (i == 0) {
        firstVertex = number == 0 ? 0 : 1;
      }
      if (number != firstVertex + i) {
        throw file.error("expected vertex " + (firstVertex + i) + ", not " + number);
      }
      points.add(coordinate(file, row, "x coordinate"), coordinate(file, row, "y coordinate"));
      // A field too many may be half of a coordinate, as in 1 234.5.
      for (long extra = 0; extra < extras && row.hasNext(); extra++) {
        var _ = row.real("attribute or marker");
      }
      row.requireEnd("fields that the header announces");
    }
    return points.build("in " + prefix);
  }

  private void readTriangles(TextFile file, MeshBuilder builder) throws BadFileException {
    Fields header = row(file, "header");
    int count = count(file, header, "triangle count", 1);
    if (header.hasNext() && header.integer("number of nodes per triangle") != 3) {
      throw file.error("a triangle must have 3 nodes; run Triangle without -o2");
    }
    for (int i = 0; i < count; i++) {
      Fields row = row(file, "last triangle");
      var _ = row.integer("triangle number");
      try {
        builder.addTriangle(vertex(file, row), vertex(file, row), vertex(file, row));
      } catch (IllegalArgumentException unfit) {
        throw file.error(String.valueOf(unfit.getMessage()));
      }
    }
  }

  private void readSegments(TextFile file, MeshBuilder builder) throws BadFileException {
    if (row(file, "header").integer("vertex count") != 0) {
      throw file.error("this lists vertices of its own; use the .poly file that Triangle wrote");
    }
    int count = count(file, row(file, "segment count"), "segment count", 0);
    for (int i = 0; i < count; i++) {
      Fields row = row(file, "last segment");
      var _ = row.integer("segment number");
      try {
        builder.addSegment(vertex(file, row), vertex(file, row));
      } catch (IllegalArgumentException unfit) {
        throw file.error(String.valueOf(unfit.getMessage()));
      }
    }
    Fields holes = file.nextFields('#');
    if (holes != null) {
      var _ = holes.integer("hole count");
      holes.requireEnd("hole count");
    }
  }

  private int vertex(TextFile file, Fields row) throws BadFileException {
    long number = row.integer("vertex");
    if (number < firstVertex || number >= firstVertex + vertexCount) {
      throw file.error("there is no vertex " + number);
    }
    return (int) (number - firstVertex);
  }

  private TextFile open(String extension) throws BadFileException {
    Path plain = Path.of(prefix + extension);
    Path packed = Path.of(plain + ".gz");
    return TextFile.open(!Files.exists(plain) && Files.exists(packed) ? packed : plain);
  }

  private static double coordinate(TextFile file, Fields row, String what) throws BadFileException {
    double value = row.real(what);
    if (Double.isNaN(value) || Math.abs(value) > LARGEST_COORDINATE) {
      throw file.error("the " + what + " must be between -1e60 and 1e60, not " + value);
    }
    return value;
  }

  private static int count(TextFile file, Fields row, String what, int least)
      throws BadFileException {
    long count = row.integer(what);
    if (count < least || count > MOST_ROWS) {
      throw file.error("the %s must be from %d to %d".formatted(what, least, MOST_ROWS));
    }
    return (int) count;
  }

  private static Fields row(TextFile file, String what) throws BadFileException {
    Fields row = file.nextFields('#');
    if (row == null) {
      throw file.error("the file ends before the " + what);
    }
    return row;
  }

  private static void requireEnd(TextFile file, String rows) throws BadFileException {
    if (file.nextFields('#') != null) {
      throw file.error("there are more " + rows + " than the header says");
    }
  }
}
