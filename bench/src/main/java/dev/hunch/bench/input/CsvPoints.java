package dev.hunch.bench.input;

import dev.hunch.bench.input.CsvRows.Row;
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

  private final TextFile file;
  private final CsvColumns columns;
  private final Numerals numerals;
  private final Points.Builder points = new Points.Builder();

  private CsvPoints(TextFile file, CsvColumns columns, Numerals numerals) {
    this.file = file;
    this.columns = columns;
    this.numerals = numerals;
  }

  static Points read(TextFile file) throws BadFileException {
    var rows = new CsvRows(file);
    List<Row> sample = new ArrayList<>();
    for (Row row; sample.size() < SAMPLE_ROWS && (row = rows.next()) != null; ) {
      sample.add(row);
    }
    CsvColumns columns = CsvColumns.of(sample, file);
    var numerals = new Numerals(rows.delimiter() == ';');
    List<Row> firstData = sample.subList(columns.firstRow(), sample.size());
    for (Row row : firstData) {
      numerals.observe(row.cell(columns.x()));
      numerals.observe(row.cell(columns.y()));
    }
    var reader = new CsvPoints(file, columns, numerals);
    for (Row row : firstData) {
      reader.add(row);
    }
    for (Row row = rows.next(); row != null; row = rows.next()) {
      reader.add(row);
    }
    return reader.points.build(
        "from columns %d and %d".formatted(columns.x() + 1, columns.y() + 1));
  }

  private void add(Row row) throws BadFileException {
    if (row.cells().size() > columns.width()) {
      throw file.error(
          row.line(),
          "the row has %d cells, not %d; with decimal commas, put semicolons between the columns"
              .formatted(row.cells().size(), columns.width()));
    }
    if (TOTAL.matcher(row.cell(0)).matches()) {
      throw file.error(
          row.line(),
          Fields.quote(row.cell(0)) + " looks like a summary; delete or rename the row");
    }
    if (!isHeader(row)) {
      points.add(coordinate(row, columns.x(), "x"), coordinate(row, columns.y(), "y"));
    }
  }

  /** A header may go on with a row of units, and files that were joined together repeat it. */
  private boolean isHeader(Row row) {
    String x = row.cell(columns.x());
    String y = row.cell(columns.y());
    return (Axis.X.isNamed(x) && Axis.Y.isNamed(y))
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
