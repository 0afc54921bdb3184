package dev.hunch.bench.input;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A row of a table, without its trailing empty cells.
 *
 * @param text the row as written, without the blanks around it
 */
record Row(long line, String text, List<String> cells) {
  private static final Pattern COMMENT = Pattern.compile("#+( |$)");
  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|[A-Z/0]+[!?])");

  String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** Whether it can only be a comment: a blank follows its #. */
  boolean isComment() {
    return text.startsWith("#") && COMMENT.matcher(text).lookingAt();
  }

  /** A spreadsheet puts quotes around a comment that has a comma, so quotes are ignored here. */
  boolean mayBeComment() {
    return cell(0).startsWith("#") && !SPREADSHEET_ERROR.matcher(cell(0)).matches();
  }

  int[] numericColumns() {
    return IntStream.range(0, cells.size()).filter(i -> Numerals.isNumber(cell(i))).toArray();
  }

  /** Whether the cells are 0, 1 and so on, as pandas names columns by default. */
  static boolean areColumnNumbers(List<String> cells) {
    return cells.size() > 1
        && IntStream.range(0, cells.size()).allMatch(i -> cells.get(i).equals(Integer.toString(i)));
  }
}
