package dev.hunch.bench.input;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Reads points from a table. Its first rows decide the columns and the decimal mark. */
final class CsvPoints {
  private static final int SAMPLE_ROWS = 1000;
  private static final Pattern UNIT =
      Pattern.compile("(?i)[(\\[]?(-|[kcm]?m|ft|px|deg|degrees|\u00b0)[)\\]]?");
  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand |sub-?)?totals?|sum|mean|average):?");

  private static final Pattern COLOUR = Pattern.compile("#\\p{XDigit}{6}(\\p{XDigit}{2})?");

  private final TextFile file;
  private final CsvColumns columns;
  private final Numerals numerals;
  private final boolean allLabelsHaveHash;
  private final Points.Builder points = new Points.Builder();

  private CsvPoints(TextFile file, CsvColumns columns, Numerals numerals, List<Row> firstData) {
    this.file = file;
    this.columns = columns;
    this.numerals = numerals;
    allLabelsHaveHash = firstData.stream().filter(columns::holdsNumber).allMatch(Row::mayBeComment);
  }

  static Points read(TextFile file) throws BadFileException {
    var rows = new CsvRows(file);
    List<Row> sample = new ArrayList<>();
    for (Row row; sample.size() < SAMPLE_ROWS && (row = rows.next()) != null; ) {
      sample.add(row);
    }
    CsvColumns columns = CsvColumns.of(sample, file);
    var numerals = new Numerals(rows.delimiter() == ';');
    List<Row> firstData =
        sample.stream()
            .filter(row -> row.line() > columns.header().line() && !isComment(row, columns))
            .toList();
    for (Row row : firstData) {
      numerals.observe(row.cell(columns.x()));
      numerals.observe(row.cell(columns.y()));
    }
    var reader = new CsvPoints(file, columns, numerals, firstData);
    for (Row row : firstData) {
      reader.add(row);
    }
    for (Row row = rows.next(); row != null; row = rows.next()) {
      if (!isComment(row, columns)) {
        reader.add(row);
      }
    }
    return reader.points.build(
        "from columns %d and %d".formatted(columns.x() + 1, columns.y() + 1));
  }

  /** A # may also begin a label, if the first column is no coordinate and the row has one. */
  private static boolean isComment(Row row, CsvColumns columns) {
    return row.isComment()
        || (row.mayBeComment()
            && (columns.x() == 0 || columns.y() == 0 || !columns.holdsNumber(row)));
  }

  private void add(Row row) throws BadFileException {
    if (row.text().startsWith("#")
        && row.mayBeComment()
        && !allLabelsHaveHash
        && !COLOUR.matcher(row.cell(0)).matches()) {
      throw file.error(
          row.line(),
          Fields.quote(row.cell(0))
              + " may begin a point or a comment; put the label in quotes, or a blank after the #");
    }
    if (row.cells().size() > columns.width()) {
      throw file.error(
          row.line(),
          "the row has %d cells, not %d; with decimal commas, put semicolons between the columns"
              .formatted(row.cells().size(), columns.width()));
    }
    for (String cell : row.cells()) {
      if (TOTAL.matcher(cell).matches()) {
        throw file.error(
            row.line(), Fields.quote(cell) + " looks like a summary; delete or rename the row");
      }
    }
    if (!isHeader(row)) {
      points.add(coordinate(row, columns.x(), "x"), coordinate(row, columns.y(), "y"));
      file.heap().count("points", HeapLimit.BYTES_PER_POINT);
    }
  }

  /** A header may go on with a row of units, and files that were joined together repeat it. */
  private boolean isHeader(Row row) {
    String x = row.cell(columns.x());
    String y = row.cell(columns.y());
    return row.cells().equals(columns.header().cells())
        || (!Numerals.isNumber(x) && Axis.X.isNamed(x) && Axis.Y.isNamed(y))
        || (points.count() == 0 && UNIT.matcher(x).matches() && UNIT.matcher(y).matches());
  }

  private double coordinate(Row row, int column, String axis) throws BadFileException {
    if (row.cell(column).isEmpty()) {
      throw file.error(row.line(), "the " + axis + " coordinate is missing");
    }
    try {
      return numerals.parse(row.cell(column));
    } catch (NumberFormatException e) {
      throw file.error(row.line(), "the " + axis + " coordinate " + e.getMessage());
    }
  }
}
