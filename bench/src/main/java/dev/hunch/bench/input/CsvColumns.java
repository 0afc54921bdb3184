package dev.hunch.bench.input;

import dev.hunch.bench.input.CsvRows.Row;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where a table has its coordinates.
 *
 * @param firstRow the index of the first row of data
 * @param width the most cells that a row may have
 */
record CsvColumns(int x, int y, int firstRow, int width) {
  /** Goes by a header's names if it can, and otherwise by which columns hold numbers. */
  static CsvColumns of(List<Row> rows, TextFile file) throws BadFileException {
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      int[] xs = named(Axis.X, row);
      int[] ys = named(Axis.Y, row);
      if (xs.length == 1 && ys.length == 1) {
        return new CsvColumns(xs[0], ys[0], i + 1, row.cells().size());
      }
      if (xs.length > 0 && ys.length > 0) {
        throw file.error(row.line(), "several columns are named like x or y; keep one pair");
      }
      if (numeric(row).length >= 2) {
        return unnamed(rows, i, file);
      }
    }
    throw file.error(
        "no line has two numbers; this is not a Matrix Market, TSPLIB, JSON or CSV file of points");
  }

  private static CsvColumns unnamed(List<Row> rows, int firstRow, TextFile file)
      throws BadFileException {
    Row first = rows.get(firstRow);
    int[] columns = numeric(first);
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
    // A row above with a number in either column is a broken point, not a title.
    int start = firstRow;
    while (start > 0
        && (Numerals.isNumber(rows.get(start - 1).cell(x))
            || Numerals.isNumber(rows.get(start - 1).cell(y)))) {
      start--;
    }
    int header = start > 0 ? rows.get(start - 1).cells().size() : 0;
    return new CsvColumns(x, y, start, Math.max(header, first.cells().size()));
  }

  /** Whether the column numbers the rows, from 0 or 1. */
  private static boolean countsRows(List<Row> rows, int column) {
    int base = rows.getFirst().cell(column).equals("0") ? 0 : 1;
    return rows.size() > 2
        && IntStream.range(0, rows.size())
            .allMatch(i -> rows.get(i).cell(column).equals(Integer.toString(base + i)));
  }

  private static int[] named(Axis axis, Row row) {
    return IntStream.range(0, row.cells().size()).filter(i -> axis.isNamed(row.cell(i))).toArray();
  }

  private static int[] numeric(Row row) {
    return IntStream.range(0, row.cells().size())
        .filter(i -> Numerals.isNumber(row.cell(i)))
        .toArray();
  }
}
