package dev.hunch.bench.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a table that have content, comments included. Each is parsed by itself, so that a
 * stray quote cannot absorb the rows after it.
 */
final class CsvRows {
  private static final int SAMPLE_LINES = 200;
  private static final int MOST_LINES_IN_A_ROW = 100;

  /** The first wins a tie, so those that are rarer inside a cell come first. */
  private static final String DELIMITERS = "\t;|, ";

  private final TextFile file;
  private final CSVFormat format;

  /** Takes the delimiter that best splits the first lines into numbers. */
  CsvRows(TextFile file) {
    this.file = file;
    List<String> sample =
        file.start().lines().filter(line -> !line.startsWith("# ")).limit(SAMPLE_LINES).toList();
    CSVFormat best = format(',');
    int bestFit = 0;
    for (int i = 0; i < DELIMITERS.length(); i++) {
      CSVFormat candidate = format(DELIMITERS.charAt(i));
      int fit = sample.stream().mapToInt(line -> fit(candidate, line)).sum();
      if (fit > bestFit) {
        best = candidate;
        bestFit = fit;
      }
    }
    format = best;
  }

  char delimiter() {
    return format.getDelimiterString().charAt(0);
  }

  /** Returns the next row, or null at the end of the file. */
  @Nullable Row next() throws BadFileException {
    for (String text; (text = file.nextLine()) != null; ) {
      long line = file.lineNumber();
      List<String> cells = split(format, text);
      if (cells == null) {
        // A quote in a comment opens nothing.
        cells =
            text.strip().startsWith("#")
                ? Objects.requireNonNull(split(format, text.replace('"', '\'')))
                : closeQuotation(line, text);
      }
      if (!cells.isEmpty()) {
        return new Row(line, text.strip(), cells);
      }
    }
    return null;
  }

  private List<String> closeQuotation(long line, String opening) throws BadFileException {
    var text = new StringBuilder(opening);
    for (String more;
        file.lineNumber() < line + MOST_LINES_IN_A_ROW && (more = file.nextLine()) != null; ) {
      List<String> cells = split(format, text.append('\n').append(more).toString());
      if (cells != null) {
        if (cells.stream().flatMap(String::lines).anyMatch(inner -> fit(format, inner) > 0)) {
          throw file.error(
              line,
              "the quotation up to line %d holds what looks like a row; close it on its own line"
                  .formatted(file.lineNumber()));
        }
        return cells;
      }
    }
    throw file.error(line, "a quotation is never closed");
  }

  private static CSVFormat format(char delimiter) {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(delimiter)
        .setIgnoreSurroundingSpaces(delimiter != ' ')
        .setTrailingData(true)
        .get();
  }

  /** Returns 2 for a row of numbers, 1 for one with two among other cells, and otherwise 0. */
  private static int fit(CSVFormat format, String line) {
    List<String> cells = Objects.requireNonNullElse(split(format, line), List.of());
    long numbers = cells.stream().filter(Numerals::isNumber).count();
    return numbers < 2 ? 0 : numbers < cells.size() ? 1 : 2;
  }

  /** Returns null if a quotation is left open. */
  private static @Nullable List<String> split(CSVFormat format, String text) {
    List<String> cells = new ArrayList<>();
    try (CSVParser parser = CSVParser.parse(text, format)) {
      parser.forEach(row -> row.forEach(cell -> cells.add(cell.replace('\u00a0', ' ').strip())));
    } catch (IOException | UncheckedIOException _) {
      return null;
    }
    if (format.getDelimiterString().equals(" ")) {
      cells.removeIf(String::isEmpty);
    }
    while (!cells.isEmpty() && cells.getLast().isEmpty()) {
      cells.removeLast();
    }
    return cells;
  }
}
