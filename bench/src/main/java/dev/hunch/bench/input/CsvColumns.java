package dev.hunch.bench.input;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a table that hold the coordinates.
 *
 * @param header the last title or header; an empty line 0 if there is none
 * @param width the most cells that a row may have
 */
record CsvColumns(int x, int y, Row header, int width) {
  private static final Pattern DELIMITERS = Pattern.compile("[\t;|, ]+");
  private static final Pattern WHOLE = Pattern.compile("\\d{1,9}");
  private static final Pattern MISSING =
      Pattern.compile("(?i)[+-]?(nan|#?n/?a|null|none|inf|#.*[!?])");
  private static final Pattern NUMBER_FIRST = Pattern.compile("[+-]?\\.?\\d.*");

  /** Picks the columns by a header's names if it can, and otherwise those that hold numbers. */
  static CsvColumns of(List<Row> sample, TextFile file) throws BadFileException {
    List<Row> rows = sample.stream().filter(row -> !row.mayBeComment()).toList();
    if (firstWithNumbers(rows) < 0) {
      rows = sample.stream().filter(row -> !row.isComment()).toList();
    }
    int first = firstWithNumbers(rows);
    for (int i = 0; i < rows.size(); i++) {
      // Further down, x and y beside numbers are labels.
      boolean mayBeNames = i <= first || rows.get(i).numericColumns().length == 0;
      CsvColumns named = mayBeNames ? named(rows.get(i), file) : null;
      if (named != null) {
        named.requireNoPoints(rows.subList(0, i), file);
        return named;
      }
    }
    if (first < 0) {
      throw file.error(
          "no line has two numbers; this is not a Matrix Market, TSPLIB, JSON or CSV file of"
              + " points");
    }
    // NumPy writes its header as a comment.
    int width = rows.get(first).cells().size();
    for (Row above : sample.subList(0, sample.indexOf(rows.get(first))).reversed()) {
      List<String> names = above.cells();
      if (names.size() == width + 1 && above.cell(0).equals("#")) {
        names = names.subList(1, names.size());
      }
      CsvColumns named = named(new Row(above.line(), above.text(), names), file);
      if (named != null && named.width == width) {
        return named;
      }
    }
    return unnamed(rows, first, file);
  }

  boolean holdsNumber(Row row) {
    return Numerals.isNumber(row.cell(x)) || Numerals.isNumber(row.cell(y));
  }

  private void requireNoPoints(List<Row> titles, TextFile file) throws BadFileException {
    for (Row title : titles) {
      if (Numerals.isNumber(title.cell(x)) && Numerals.isNumber(title.cell(y))) {
        throw file.error(
            title.line(),
            "%s may be a title or a point; put '# ' before it, or move it below the header on line %d"
                .formatted(Fields.quote(title.text()), header.line()));
      }
    }
  }

  private static @Nullable CsvColumns named(Row row, TextFile file) throws BadFileException {
    int[] xs = named(Axis.X, row);
    int[] ys = named(Axis.Y, row);
    if (xs.length == 0 || ys.length == 0) {
      return null;
    }
    if (xs.length > 1 || ys.length > 1) {
      throw file.error(row.line(), "several columns are named like x or y; keep one pair");
    }
    return new CsvColumns(xs[0], ys[0], row, row.cells().size());
  }

  private static int[] named(Axis axis, Row row) {
    return IntStream.range(0, row.cells().size()).filter(i -> axis.isNamed(row.cell(i))).toArray();
  }

  private static CsvColumns unnamed(List<Row> rows, int firstRow, TextFile file)
      throws BadFileException {
    Row first = rows.get(firstRow);
    List<Row> rest = rows.subList(firstRow + 1, rows.size());
    int width = first.cells().size();
    int[] numeric = first.numericColumns();
    boolean hasHeader = firstRow > 0 && rows.get(firstRow - 1).cells().size() >= width;
    if (!hasHeader && mayBeHeader(first, numeric, rest)) {
      // pandas leaves the cell above its index empty.
      if (numeric.length == 2
          && first.cell(0).isEmpty()
          && rest.stream()
              .allMatch(row -> !row.cell(0).isEmpty() || row.text().equals(first.text()))
          && (first.cell(numeric[0]).equals("0") || countsRows(rest, 0))) {
        return new CsvColumns(numeric[0], numeric[1], first, width);
      }
      throw file.error(
          first.line(),
          Fields.quote(first.text())
              + " may be a header or a point; name the columns x and y, in its place or above it");
    }
    // The first row alone would hide a column in which its own number is missing.
    int[] columns =
        IntStream.range(0, width)
            .filter(i -> Numerals.isNumber(first.cell(i)) || isMostlyNumeric(rest, i))
            .toArray();
    if (columns.length == 3 && countsRows(rows.subList(firstRow, rows.size()), columns[0])) {
      columns = new int[] {columns[1], columns[2]};
    }
    if (columns.length > 2) {
      throw file.error(
          first.line(),
          "%d columns hold numbers; name two of them x and y in a header, or, if the commas are decimal, put semicolons between the columns"
              .formatted(columns.length));
    }
    int x = columns[0];
    int y = columns[1];
    int start = firstRow;
    while (start > 0 && isBrokenPoint(rows.get(start - 1), x, y)) {
      start--;
    }
    if (start == 0) {
      return new CsvColumns(x, y, new Row(0, "", List.of()), width);
    }
    Row header = rows.get(start - 1);
    return new CsvColumns(x, y, header, Math.max(header.cells().size(), width));
  }

  /**
   * Whether the row may name its columns by numbers: 0, 1 and so on, or a rising pair such as two
   * years.
   */
  private static boolean mayBeHeader(Row first, int[] numeric, List<Row> rest) {
    if (Row.areColumnNumbers(Arrays.stream(numeric).mapToObj(first::cell).toList())) {
      return true;
    }
    int x = numeric[numeric.length - 2];
    int y = numeric[numeric.length - 1];
    return isWhole(first, x)
        && isWhole(first, y)
        && Integer.parseInt(first.cell(x)) < Integer.parseInt(first.cell(y))
        && rest.size() > 2
        && ((first.cell(0).isEmpty() && !rest.getFirst().cell(0).isEmpty())
            || rest.stream().allMatch(row -> hasDecimals(row, x) && hasDecimals(row, y)));
  }

  /**
   * Whether a row above the first point looks like a faulty point, which must not be dropped as a
   * title.
   */
  private static boolean isBrokenPoint(Row row, int xColumn, int yColumn) {
    String x = row.cell(xColumn);
    String y = row.cell(yColumn);
    return DELIMITERS.splitAsStream(row.text()).allMatch(Numerals::isNumber)
        || Numerals.isNumber(x)
        || Numerals.isNumber(y)
        || MISSING.matcher(x).matches()
        || MISSING.matcher(y).matches()
        || (NUMBER_FIRST.matcher(x).matches() && NUMBER_FIRST.matcher(y).matches());
  }

  /** Whether the column numbers the rows, from 0 or 1. */
  private static boolean countsRows(List<Row> rows, int column) {
    int base = !rows.isEmpty() && rows.getFirst().cell(column).equals("0") ? 0 : 1;
    return rows.size() > 2
        && IntStream.range(0, rows.size())
            .allMatch(i -> rows.get(i).cell(column).equals(Integer.toString(base + i)));
  }

  private static boolean isMostlyNumeric(List<Row> rows, int column) {
    return 2 * rows.stream().filter(row -> Numerals.isNumber(row.cell(column))).count()
        > rows.size();
  }

  private static boolean isWhole(Row row, int column) {
    return WHOLE.matcher(row.cell(column)).matches();
  }

  private static boolean hasDecimals(Row row, int column) {
    return row.cell(column).contains(".") || row.cell(column).contains(",");
  }

  private static int firstWithNumbers(List<Row> rows) {
    return IntStream.range(0, rows.size())
        .filter(i -> rows.get(i).numericColumns().length > 1)
        .findFirst()
        .orElse(-1);
  }
}
