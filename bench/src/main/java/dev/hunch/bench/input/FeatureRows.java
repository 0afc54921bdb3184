package dev.hunch.bench.input;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Reads the text form of {@link Features}. The file is a table, or has STAMP's mixed form {@code 1
 * 0.5,2.5}: a blank after the point's number, and commas between the features.
 */
final class FeatureRows {
  private static final Pattern BLANKS = Pattern.compile("[\\x00- \\u00a0]+");
  private static final Pattern COMMA = Pattern.compile(" ?, ?");
  private static final Pattern ONE_DECIMAL = Pattern.compile("\\S+ [+-]?\\d+,\\d+([eE][+-]?\\d+)?");

  /** The array's header and reference, and the point's cluster in each version. */
  private static final int BYTES_PER_POINT = 48;

  private final TextFile file;
  private final char delimiter;
  private final List<float[]> points = new ArrayList<>();

  /** Whether each row so far could also be one feature with a decimal comma. */
  private boolean isAmbiguous = true;

  private FeatureRows(TextFile file, char delimiter) {
    this.file = file;
    this.delimiter = delimiter;
  }

  static List<float[]> read(TextFile file) throws BadFileException {
    var rows = new CsvRows(file);
    var reader = new FeatureRows(file, rows.delimiter());
    Row first = rows.next();
    boolean hasHeader = false;
    while (first != null && (isComment(first) || reader.isHeading(first))) {
      hasHeader |= !isComment(first) && reader.words(first).size() > 1;
      first = rows.next();
    }
    if (first != null && !hasHeader && Row.areColumnNumbers(reader.words(first))) {
      throw file.error(
          first.line(),
          Fields.quote(first.text())
              + " may be a header or a point; name the columns with words, in its place or above"
              + " it");
    }
    for (Row row = first; row != null; row = rows.next()) {
      if (!isComment(row)) {
        reader.add(row);
      }
    }
    if (first != null && reader.isAmbiguous) {
      throw file.error(
          first.line(),
          Fields.quote(joined(first))
              + " has one feature or two; write a decimal point, or a comma after the point's"
              + " number too");
    }
    return reader.points;
  }

  /** A spreadsheet puts quotes around a comment that has a comma, but not around its features. */
  private static boolean isComment(Row row) {
    return row.mayBeComment() && (row.text().startsWith("#") || row.numericColumns().length == 0);
  }

  /**
   * Any other row with a number in it may be a mistyped point, which must not be dropped silently.
   * pandas numbers the columns, and leaves the cell above its index empty.
   */
  private boolean isHeading(Row row) {
    List<String> words = words(row);
    return words.stream().noneMatch(Numerals::isNumber)
        || (words.getFirst().isEmpty() && Row.areColumnNumbers(words.subList(1, words.size())));
  }

  private void add(Row row) throws BadFileException {
    List<String> words = words(row);
    // A label that is no integer is most likely a feature, which must not be dropped silently.
    var _ = field(row, words.getFirst()).integer("point's number");
    if (words.size() == 1) {
      throw file.error(row.line(), "the feature is missing");
    }
    float[] point = new float[words.size() - 1];
    for (int i = 0; i < point.length; i++) {
      double feature = field(row, words.get(i + 1)).real("feature");
      if (!(Math.abs(feature) <= Features.LARGEST)) {
        throw file.error(row.line(), Features.outOfRange(feature));
      }
      point[i] = (float) feature;
    }
    if (!points.isEmpty() && point.length != points.getFirst().length) {
      throw file.error(
          row.line(),
          "this point has %d features, and the first has %d"
              .formatted(point.length, points.getFirst().length));
    }
    isAmbiguous = isAmbiguous && ONE_DECIMAL.matcher(joined(row)).matches();
    points.add(point);
    file.heap().count("points", BYTES_PER_POINT + (long) Float.BYTES * point.length);
  }

  /** The point's number, and then each feature. */
  private List<String> words(Row row) {
    if (Character.isWhitespace(delimiter) || row.cells().size() == 1) {
      String[] parts = BLANKS.split(joined(row), 2);
      List<String> words = new ArrayList<>(List.of(parts[0]));
      if (parts.length > 1) {
        words.addAll(List.of((parts[1].contains(",") ? COMMA : BLANKS).split(parts[1])));
      }
      return words;
    }
    List<String> words = new ArrayList<>(row.cells());
    if (delimiter == ',') {
      words.addAll(0, List.of(BLANKS.split(words.removeFirst(), 2)));
    }
    return words;
  }

  private Fields field(Row row, String word) throws BadFileException {
    if (BLANKS.matcher(word).find()) {
      throw file.error(
          row.line(),
          Fields.quote(word)
              + " is not one number; write a decimal point, and one kind of separator between"
              + " features");
    }
    return new Fields(file, row.line(), word);
  }

  private static String joined(Row row) {
    return BLANKS.matcher(String.join(" ", row.cells())).replaceAll(" ").strip();
  }
}
