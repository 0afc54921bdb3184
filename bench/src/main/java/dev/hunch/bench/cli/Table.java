package dev.hunch.bench.cli;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Lays rows out in columns as wide as their content. */
public final class Table {
  /** A column, and how a row fills it. */
  public record Column<R>(String title, boolean alignLeft, Function<R, String> cell) {
    public static <R> Column<R> text(String title, Function<R, String> cell) {
      return new Column<>(title, true, cell);
    }

    public static <R> Column<R> number(String title, Function<R, String> cell) {
      return new Column<>(title, false, cell);
    }
  }

  private Table() {}

  /** Returns the line of titles, and then a line for each row. */
  public static <R> List<String> lines(List<Column<R>> columns, List<R> rows) {
    List<StringBuilder> lines =
        Stream.generate(StringBuilder::new).limit(rows.size() + 1L).toList();
    for (Column<R> column : columns) {
      List<String> cells =
          Stream.concat(Stream.of(column.title()), rows.stream().map(column.cell())).toList();
      int width = cells.stream().mapToInt(String::length).max().orElseThrow();
      String format = (column.alignLeft() ? "%-" : "%") + width + "s  ";
      for (int i = 0; i < cells.size(); i++) {
        lines.get(i).append(format.formatted(cells.get(i)));
      }
    }
    return lines.stream().map(line -> line.toString().stripTrailing()).toList();
  }
}
