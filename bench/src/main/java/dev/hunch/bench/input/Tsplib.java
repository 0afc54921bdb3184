package dev.hunch.bench.input;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the node coordinates of a TSPLIB file, or else its display coordinates. */
final class Tsplib {
  private static final Pattern SIGNATURE =
      Pattern.compile(
          "(?im)^\\h*(NODE_COORD_SECTION|EDGE_WEIGHT_TYPE|DIMENSION\\h*:\\h*\\d+\\h*$)");
  private static final Pattern KEYWORD = Pattern.compile("\\h*([A-Za-z_]+)\\h*:?(.*)");

  private final TextFile file;
  private final Points.Builder points = new Points.Builder();
  private long dimension = -1;
  private boolean inCoordinates;

  private Tsplib(TextFile file) {
    this.file = file;
  }

  static boolean recognises(String start) {
    return SIGNATURE.matcher(start).find();
  }

  static Points read(TextFile file) throws BadFileException {
    return new Tsplib(file).readLines();
  }

  private Points readLines() throws BadFileException {
    for (String line = file.nextLine(); line != null; line = file.nextLine()) {
      Matcher keyword = KEYWORD.matcher(line);
      if (keyword.matches()) {
        readKeyword(keyword.group(1).toUpperCase(Locale.ROOT), keyword.group(2));
      } else if (inCoordinates) {
        readNode(new Fields(file, line.split("#", -1)[0]));
      }
    }
    if (points.count() == 0) {
      throw file.error("there are no coordinates under NODE_COORD_SECTION or DISPLAY_DATA_SECTION");
    }
    if (dimension >= 0 && dimension != points.count()) {
      throw file.error(
          "DIMENSION is %,d, but there are %,d nodes".formatted(dimension, points.count()));
    }
    return points.build("from TSPLIB");
  }

  private void readKeyword(String keyword, String value) throws BadFileException {
    if (keyword.equals("DIMENSION")) {
      dimension = new Fields(file, value).integer("dimension");
      file.heap()
          .require(
              file.lineNumber(),
              "a file of %,d points".formatted(dimension),
              (double) dimension * HeapLimit.BYTES_PER_POINT);
    } else if (keyword.endsWith("_SECTION") || keyword.equals("EOF")) {
      inCoordinates =
          keyword.equals("NODE_COORD_SECTION")
              || (keyword.equals("DISPLAY_DATA_SECTION") && points.count() == 0);
    } else if (inCoordinates && !keyword.equals("COMMENT")) {
      throw file.error("unexpected " + Fields.quote(keyword) + " among the coordinates");
    }
  }

  private void readNode(Fields node) throws BadFileException {
    if (!node.hasNext()) {
      return;
    }
    node.integer("node number");
    double x = node.real("x coordinate");
    double y = node.real("y coordinate");
    node.requireEnd("y coordinate; the points must lie in a plane");
    if (!Double.isFinite(x) || !Double.isFinite(y)) {
      throw file.error("the coordinates must be finite");
    }
    points.add(x, y);
    if (points.count() > dimension) {
      file.heap().count("points", HeapLimit.BYTES_PER_POINT);
    }
  }
}
