package dev.hunch.bench.input;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The first line of a Matrix Market file, which says how to read the rest. */
record Banner(Shape shape, Format format, Field field, Symmetry symmetry) {
  enum Shape {
    MATRIX,
    VECTOR
  }

  enum Format {
    COORDINATE,
    ARRAY
  }

  enum Field {
    REAL,
    DOUBLE,
    INTEGER,
    UNSIGNED_INTEGER,
    COMPLEX,
    PATTERN
  }

  enum Symmetry {
    GENERAL,
    SYMMETRIC,
    SKEW_SYMMETRIC,
    HERMITIAN
  }

  static Banner read(TextFile file) throws BadFileException {
    Fields words = firstLine(file);
    String mark = words.word("banner");
    if (!mark.matches("(?i)%%?MatrixMarket")) {
      throw file.error(
          "not a Matrix Market file: it starts with "
              + Fields.quote(mark)
              + ", not '%%MatrixMarket'");
    }
    var banner =
        new Banner(
            choose(file, words, "object", Shape.values()),
            choose(file, words, "format", Format.values()),
            choose(file, words, "field", Field.values()),
            choose(file, words, "symmetry", Symmetry.values()));
    if (banner.format == Format.ARRAY && banner.field == Field.PATTERN) {
      throw file.error("a pattern needs the coordinate format, not array");
    }
    if (banner.shape == Shape.VECTOR && banner.isMirrored()) {
      throw file.error("a vector's symmetry must be general");
    }
    return banner;
  }

  /** Whether an entry off the diagonal also stands for its mirror image. */
  boolean isMirrored() {
    return symmetry != Symmetry.GENERAL;
  }

  private static Fields firstLine(TextFile file) throws BadFileException {
    for (String line = file.nextLine(); line != null; line = file.nextLine()) {
      var words = new Fields(file, line);
      if (words.hasNext()) {
        return words;
      }
    }
    throw file.error("the file is empty");
  }

  private static <E extends Enum<E>> E choose(TextFile file, Fields words, String what, E[] choices)
      throws BadFileException {
    List<String> names =
        Arrays.stream(choices)
            .map(choice -> choice.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toList();
    String word = words.word("banner's " + what);
    int index = names.indexOf(word.toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw file.error(
          "unknown %s %s; expected one of %s"
              .formatted(what, Fields.quote(word), String.join(", ", names)));
    }
    return choices[index];
  }
}
