package dev.hunch.bench.input;

import java.nio.file.Path;
import java.util.Locale;

/** What a user's file holds. */
public sealed interface InputFile permits MatrixFile, Points {
  /** Reads a matrix or points, as the file's content decides. */
  static InputFile read(Path path) throws BadFileException {
    try (TextFile file = TextFile.open(path)) {
      String start = file.start().stripLeading();
      if (start.isEmpty()) {
        throw file.error("the file is empty");
      }
      // The name counts only so that a matrix without its banner is not taken for points.
      if (start.startsWith("%")
          || path.toString().toLowerCase(Locale.ROOT).matches(".*\\.mtx(\\.gz|\\.bz2)?")) {
        return MatrixMarket.read(file);
      }
      Points points;
      if (JsonPoints.recognises(start)) {
        points = JsonPoints.read(file);
      } else if (Tsplib.recognises(start)) {
        points = Tsplib.read(file);
      } else {
        points = CsvPoints.read(file);
      }
      if (points.count() == 0) {
        throw new BadFileException(path, "the file holds no points");
      }
      return points;
    }
  }
}
