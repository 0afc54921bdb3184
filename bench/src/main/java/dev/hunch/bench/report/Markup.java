package dev.hunch.bench.report;

import static java.util.stream.Collectors.joining;

import com.google.errorprone.annotations.FormatMethod;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A piece of HTML or SVG. Tags come from templates only: whatever fills one is escaped, unless it
 * is a number or markup itself. So no caller can forget to escape a name.
 */
final class Markup {
  static final Markup NONE = new Markup("");

  /**
   * What XML forbids even as a character reference, and the other control characters. They are
   * shown as U+FFFD.
   */
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}]");

  private final String source;

  private Markup(String source) {
    this.source = source;
  }

  /** Attributes in {@code template} must be in double quotes. */
  @FormatMethod
  static Markup of(String template, Object... values) {
    Object[] safe =
        Stream.of(values)
            .map(value -> value instanceof Number || value instanceof Markup ? value : text(value))
            .toArray();
    return new Markup(String.format(Locale.ROOT, template, safe));
  }

  static Markup join(Stream<Markup> pieces) {
    return new Markup(pieces.map(Markup::toString).collect(joining("\n")));
  }

  private static String text(Object value) {
    return UNPRINTABLE
        .matcher(value.toString())
        .replaceAll("\uFFFD")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  @Override
  public String toString() {
    return source;
  }
}
