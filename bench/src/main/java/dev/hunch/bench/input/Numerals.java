package dev.hunch.bench.input;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The numbers of one table, as people and spreadsheets write them. The first number that can be
 * read in only one way settles the decimal mark for all. Every failure is a {@link
 * NumberFormatException} with a message for the user.
 */
final class Numerals {
  private static final Pattern PLAIN =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

  /** The last two forms are Fortran's. */
  private static final String EXPONENT =
      "([eE][+-]?\\d+|[dDqQ][+-]\\d+|(?<=\\.\\d{1,40})[+-]\\d{3})?";

  private enum Mark {
    POINT('.', ',', "point"),
    COMMA(',', '.', "comma");

    private final char symbol;
    private final String word;
    private final Pattern number;
    private final Pattern grouping;

    Mark(char symbol, char groupSymbol, String word) {
      this.symbol = symbol;
      this.word = word;
      grouping = Pattern.compile("[" + groupSymbol + "'\u2019\\h]");
      String whole = "(\\d+|[1-9]\\d{0,2}(" + grouping + "\\d{3})+)";
      String mark = "[" + symbol + "]";
      number =
          Pattern.compile(
              "[+\u2212-]?(" + whole + "(" + mark + "\\d*)?|" + mark + "\\d+)" + EXPONENT);
    }

    boolean fits(String text) {
      return number.matcher(text).matches();
    }

    double parse(String text) {
      return parsePlain(
          Fields.withExponentLetterE(
              grouping.matcher(text).replaceAll("").replace(symbol, '.').replace('\u2212', '-')));
    }
  }

  private final boolean commasMayBeDecimal;
  private @Nullable Mark mark;

  /** If {@code commasMayBeDecimal}, 1.234 is ambiguous until another number settles the mark. */
  Numerals(boolean commasMayBeDecimal) {
    this.commasMayBeDecimal = commasMayBeDecimal;
  }

  static boolean isNumber(String text) {
    return isPlainDecimal(text) || Mark.POINT.fits(text) || Mark.COMMA.fits(text);
  }

  /** Reads a finite number that has no grouping, and no decimal mark but a point. */
  static double parsePlain(String text) {
    if (!PLAIN.matcher(text.strip()).matches()) {
      throw new NumberFormatException(Fields.quote(text) + " is not a number");
    }
    double value = Double.parseDouble(text);
    if (Double.isInfinite(value)) {
      throw new NumberFormatException(Fields.quote(text) + " is beyond the range of doubles");
    }
    return value;
  }

  /** A fast path for the commonest form, as in -12.5. A number this short cannot overflow. */
  private static boolean isPlainDecimal(String text) {
    int point = text.indexOf('.');
    for (int i = text.startsWith("-") ? 1 : 0; i < text.length(); i++) {
      if (i != point && (text.charAt(i) < '0' || text.charAt(i) > '9')) {
        return false;
      }
    }
    return text.length() > 2 && text.length() < 100;
  }

  /** Learns the decimal mark from {@code text}, if that shows it. */
  void observe(String text) {
    if (mark == null && Mark.POINT.fits(text) != Mark.COMMA.fits(text)) {
      mark = Mark.POINT.fits(text) ? Mark.POINT : Mark.COMMA;
    }
  }

  double parse(String text) {
    if (mark == Mark.POINT && isPlainDecimal(text)) {
      return Double.parseDouble(text);
    }
    observe(text);
    if (mark != null && mark.fits(text)) {
      return mark.parse(text);
    }
    if (!isNumber(text)) {
      throw new NumberFormatException(Fields.quote(text) + " is not a number");
    }
    if (mark != null) {
      throw new NumberFormatException(
          "%s does not go with the decimal %s of the other numbers"
              .formatted(Fields.quote(text), mark.word));
    }
    if (text.contains(",") || (commasMayBeDecimal && text.contains("."))) {
      throw new NumberFormatException(
          "%s is ambiguous: append a 0 if it has decimals, or drop the mark if it groups thousands"
              .formatted(Fields.quote(text)));
    }
    return Mark.POINT.parse(text);
  }
}
