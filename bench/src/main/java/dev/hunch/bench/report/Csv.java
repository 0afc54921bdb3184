package dev.hunch.bench.report;

import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/**
 * Writes the rows as CSV that is safe to open in a spreadsheet: a {@code '} goes before any
 * character that could start a formula.
 */
final class Csv {
  private static final List<RecordComponent> COLUMNS = List.of(Row.class.getRecordComponents());

  /** A spreadsheet that splits at semicolons or tabs would start a new cell after each of them. */
  private static final Pattern FORMULA_START =
      Pattern.compile("(?<=^|[;\\t\\r\\n])(?=[\\s\"]*[-+=@])");

  private Csv() {}

  static String of(ReportData data) {
    var text = new StringBuilder();
    text.append(
        line(
            Stream.of("source", "threads", "protocol"),
            COLUMNS.stream().map(RecordComponent::getName)));
    for (Row row : data.workloads()) {
      text.append(
          line(
              Stream.of(data.source(), data.threads(), data.protocol()).map(Csv::cell),
              COLUMNS.stream().map(column -> cell(valueOf(column, row)))));
    }
    return text.toString();
  }

  private static String line(Stream<String> setting, Stream<String> figures) {
    return CSVFormat.RFC4180.format(Stream.concat(setting, figures).toArray()) + "\r\n";
  }

  private static String cell(@Nullable Object value) {
    return switch (value) {
      case null -> "";
      case String words -> FORMULA_START.matcher(words).replaceAll("'");
      case Double number -> BigDecimal.valueOf(number).toPlainString();
      default -> value.toString();
    };
  }

  private static @Nullable Object valueOf(RecordComponent column, Row row) {
    try {
      return column.getAccessor().invoke(row);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot read " + column, e);
    }
  }
}
