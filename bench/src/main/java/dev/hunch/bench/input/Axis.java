package dev.hunch.bench.input;

import java.util.regex.Pattern;

/** A coordinate, and the names that columns and keys have for it. */
enum Axis {
  X("x|lon|lng|long|longitude|easting"),
  Y("y|lat|latitude|northing");

  private static final String FILLER = "(point|pos|position|coord|coordinate)";
  private static final Pattern UNIT_OR_PUNCTUATION =
      Pattern.compile("\\([^)]*\\)|\\[[^]]*]|[^\\p{L}\\p{N}]");

  private final Pattern names;

  Axis(String names) {
    this.names = Pattern.compile("(?i)" + FILLER + "?(" + names + ")" + FILLER + "?");
  }

  /** Takes such forms as "X", "pos_x" and "Longitude (deg)". */
  boolean isNamed(String name) {
    return names.matcher(UNIT_OR_PUNCTUATION.matcher(name).replaceAll("")).matches();
  }
}
