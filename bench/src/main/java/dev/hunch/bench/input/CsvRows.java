package dev.hunch.bench.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** The rows of a table that have content, split at the delimiter that its first lines show. */
final class CsvRows {
  /** The rarer a character is inside a cell, the earlier it is tried. */
  private static final List<Character> DELIMITERS = List.of('\t', ';', '|', ',');

  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
  private static final Pattern PADDING = Pattern.compile("^[\\h\\v]+|[\\h\\v]+$");

  /** A label such as #12 starts no comment, and nor does a spreadsheet's error, such as #REF!. */
  private static final Pattern COMMENT = Pattern.compile("#(?!\\d+$|N/A$|[A-Z/0]+[!?]$)");

  /** As in "1,5 2,5", where the commas are no delimiters. */
  private static final Pattern NUMBERS_BETWEEN_BLANKS =
      Pattern.compile(" *+[-+.,\\deE]++(?<!,)( ++(?!,)[-+.,\\deE]++(?<!,))++ *+");

  /** A row without its trailing empty cells. */
  record Row(long line, List<String> cells) {
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }
  }

  private final TextFile file;
  private final char delimiter;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;

  CsvRows(TextFile file) throws BadFileException {
    this.file = file;
    delimiter = delimiterOf(file.start());
    try {
      parser =
          CSVFormat.DEFAULT
              .builder()
              .setDelimiter(delimiter)
              .setIgnoreSurroundingSpaces(delimiter != ' ')
              .setTrailingData(true)
              .get()
              .parse(file.text());
    } catch (IOException e) {
      throw file.error(TextFile.describe(e));
    }
    records = parser.iterator();
  }

  char delimiter() {
    return delimiter;
  }

  /** Returns the next row, or null at the end of the file. */
  @Nullable Row next() throws BadFileException {
    long lastLine = parser.getCurrentLineNumber();
    try {
      while (records.hasNext()) {
        List<String> cells = cellsOf(records.next());
        if (!cells.isEmpty() && !COMMENT.matcher(cells.getFirst()).lookingAt()) {
          return new Row(parser.getCurrentLineNumber(), cells);
        }
      }
      return null;
    } catch (UncheckedIOException e) {
      IOException cause = Objects.requireNonNull(e.getCause());
      throw file.error(
          lastLine + 1,
          cause instanceof CSVException ? "a quotation is never closed" : TextFile.describe(cause));
    }
  }

  private List<String> cellsOf(CSVRecord record) {
    List<String> cells = new ArrayList<>(record.size());
    for (String padded : record) {
      String cell = PADDING.matcher(padded).replaceAll("");
      if (delimiter != ' ' || !cell.isEmpty()) {
        cells.add(cell);
      }
    }
    while (!cells.isEmpty() && cells.getLast().isEmpty()) {
      cells.removeLast();
    }
    return cells;
  }

  /** Lines without a digit have no say, for they may be titles. */
  private static char delimiterOf(String start) {
    List<String> lines =
        QUOTED
            .matcher(start)
            .replaceAll("0")
            .lines()
            .map(String::strip)
            .filter(line -> !line.startsWith("#") && line.chars().anyMatch(Character::isDigit))
            .toList();
    for (char candidate : DELIMITERS) {
      long votes =
          lines.stream()
              .filter(line -> line.indexOf(candidate) >= 0)
              .filter(line -> !NUMBERS_BETWEEN_BLANKS.matcher(line).matches())
              .count();
      if (2 * votes > lines.size()) {
        return candidate;
      }
    }
    return lines.isEmpty() ? ',' : ' ';
  }
}
