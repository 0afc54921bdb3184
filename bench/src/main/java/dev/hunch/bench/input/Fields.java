package dev.hunch.bench.input;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The blank-separated fields of one line, taken from left to right. Errors name that line. */
public final class Fields {
  private static final int LONGEST_QUOTE = 40;
  private static final Pattern INTEGER = Pattern.compile("[+-]?[0-9]+");

  /** Fortran writes D or Q for E, and leaves the letter out before an exponent of three digits. */
  private static final Pattern FORTRAN_REAL =
      Pattern.compile("([+-]?\\d*(?:\\.\\d*(?=[+-]\\d{3})|\\.?\\d*(?=[dDqQ])))[dDqQ]?([+-]?\\d+)");

  private final TextFile file;
  private final long lineNumber;
  private final String line;
  private int position;

  Fields(TextFile file, String line) {
    this(file, file.lineNumber(), line);
  }

  Fields(TextFile file, long lineNumber, String line) {
    this.file = file;
    this.lineNumber = lineNumber;
    this.line = line;
  }

  public boolean hasNext() {
    while (position < line.length() && isBlank(line.charAt(position))) {
      position++;
    }
    return position < line.length();
  }

  String word(String what) throws BadFileException {
    if (!hasNext()) {
      throw file.error(lineNumber, "the " + what + " is missing");
    }
    int start = position;
    while (position < line.length() && !isBlank(line.charAt(position))) {
      position++;
    }
    return line.substring(start, position);
  }

  public long integer(String what) throws BadFileException {
    String word = word(what);
    try {
      return Long.parseLong(word);
    } catch (NumberFormatException _) {
      String fault = INTEGER.matcher(word).matches() ? "overflows 64 bits" : "is not an integer";
      throw file.error(lineNumber, "the " + what + " " + quote(word) + " " + fault);
    }
  }

  /** Reads a number as C or Fortran prints it. One beyond the range of doubles is infinite. */
  public double real(String what) throws BadFileException {
    String word = word(what);
    try {
      return parseReal(word);
    } catch (NumberFormatException _) {
      String hint = word.contains(",") ? "; write a decimal point and no commas" : "";
      throw file.error(lineNumber, "the " + what + " " + quote(word) + " is not a number" + hint);
    }
  }

  public void requireEnd(String lastField) throws BadFileException {
    if (hasNext()) {
      throw file.error(
          lineNumber, "unexpected " + quote(word("field")) + " after the " + lastField);
    }
  }

  /** Quotes a piece of the file, kept short and free of terminal control codes. */
  static String quote(String text) {
    String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return "'" + shown.replaceAll("\\p{C}", "?") + "'";
  }

  static String withExponentLetterE(String number) {
    // This scan lets most numbers skip the regular expression.
    for (int i = 1; i < number.length(); i++) {
      char c = number.charAt(i);
      if (c != '.' && (c < '0' || c > '9')) {
        Matcher real = c == 'e' || c == 'E' ? null : FORTRAN_REAL.matcher(number);
        return real != null && real.matches() ? real.group(1) + "e" + real.group(2) : number;
      }
    }
    return number;
  }

  private static double parseReal(String word) {
    char last = word.charAt(word.length() - 1);
    // Double.parseDouble alone would take Java's suffixes, as in "1f".
    if (Character.isDigit(last) || last == '.') {
      return Double.parseDouble(withExponentLetterE(word));
    }
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "nan", "+nan", "-nan" -> Double.NaN;
      case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
      case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
      default -> throw new NumberFormatException(word);
    };
  }

  /** Control characters and the no-break space of pasted text separate fields too. */
  private static boolean isBlank(char c) {
    return c <= ' ' || c == '\u00a0';
  }
}
