package dev.hunch.bench.input;

import dev.hunch.bench.input.Banner.Field;
import dev.hunch.bench.input.Banner.Format;
import dev.hunch.bench.input.Banner.Shape;
import dev.hunch.bench.input.Banner.Symmetry;

/** Reads NIST's Matrix Market format. Symmetric storage is expanded; a vector becomes a column. */
final class MatrixMarket {
  private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 16;

  /** An entry is held as a triplet in growing arrays and in its row, and again for a transpose. */
  private static final int BYTES_PER_ENTRY = 48;

  /** Every version of every workload has vectors as long as a side of the matrix. */
  private static final int BYTES_PER_ROW_OR_COLUMN = 96;

  private final TextFile file;
  private final Banner banner;
  private final int rows;
  private final int columns;
  private final long storedEntries;
  private final SparseMatrix.Builder matrix;
  private long entriesRead;

  static MatrixFile read(TextFile file) throws BadFileException {
    return new MatrixMarket(file).readEntries();
  }

  private MatrixMarket(TextFile file) throws BadFileException {
    this.file = file;
    banner = Banner.read(file);
    Fields size = file.nextFields('%');
    if (size == null) {
      throw file.error("the file ends before the line that gives the matrix's size");
    }
    rows = count(size, "number of rows");
    columns = banner.shape() == Shape.VECTOR ? 1 : count(size, "number of columns");
    storedEntries =
        banner.format() == Format.ARRAY ? cellsOfArray() : count(size, "number of entries");
    size.requireEnd("matrix's size");
    if (banner.isMirrored() && rows != columns) {
      throw file.error("a matrix with symmetry must be square, not " + rows + " x " + columns);
    }
    long mostEntries = banner.isMirrored() ? 2 * storedEntries : storedEntries;
    requireRoom(mostEntries);
    matrix = new SparseMatrix.Builder(rows, columns, (int) mostEntries);
  }

  private int count(Fields size, String what) throws BadFileException {
    long count = size.integer(what);
    if (count < 0) {
      throw file.error("the " + what + " is negative: " + count);
    }
    if (count > LONGEST_ARRAY) {
      throw file.error("the %s, %,d, is more than fits in memory".formatted(what, count));
    }
    return (int) count;
  }

  private long cellsOfArray() {
    return switch (banner.symmetry()) {
      case GENERAL -> (long) rows * columns;
      case SYMMETRIC, HERMITIAN -> rows * (rows + 1L) / 2;
      case SKEW_SYMMETRIC -> rows * (rows - 1L) / 2;
    };
  }

  private void requireRoom(long mostEntries) throws BadFileException {
    String claim = "a %,d x %,d matrix with %,d entries".formatted(rows, columns, storedEntries);
    if (mostEntries > LONGEST_ARRAY) {
      throw file.error(claim + " is more than fits in memory");
    }
    long bytes = mostEntries * BYTES_PER_ENTRY + ((long) rows + columns) * BYTES_PER_ROW_OR_COLUMN;
    file.heap().require(file.lineNumber(), claim, (double) bytes);
  }

  private MatrixFile readEntries() throws BadFileException {
    if (banner.format() == Format.ARRAY) {
      readArray();
    } else {
      readCoordinates();
    }
    if (file.nextFields('%') != null) {
      throw file.error(
          "more entries than the %,d that the header promises".formatted(storedEntries));
    }
    return new MatrixFile(matrix.build(), banner.field() == Field.COMPLEX);
  }

  private void readCoordinates() throws BadFileException {
    while (entriesRead < storedEntries) {
      Fields entry = nextEntry();
      int row = index(entry, "row index", rows);
      int column = banner.shape() == Shape.VECTOR ? 0 : index(entry, "column index", columns);
      add(row, column, value(entry));
    }
  }

  /** An array lists its columns in turn; with symmetry, only their part in the lower triangle. */
  private void readArray() throws BadFileException {
    for (int column = 0; column < columns; column++) {
      int firstRow =
          switch (banner.symmetry()) {
            case GENERAL -> 0;
            case SYMMETRIC, HERMITIAN -> column;
            case SKEW_SYMMETRIC -> column + 1;
          };
      for (int row = firstRow; row < rows; row++) {
        double value = value(nextEntry());
        if (value != 0) {
          add(row, column, value);
        }
      }
    }
  }

  private int index(Fields entry, String what, int limit) throws BadFileException {
    long index = entry.integer(what);
    if (index < 1 || index > limit) {
      throw file.error("the " + what + " " + index + " is outside 1 to " + limit);
    }
    return (int) index - 1;
  }

  private double value(Fields entry) throws BadFileException {
    double value =
        switch (banner.field()) {
          case PATTERN -> 1;
          case INTEGER -> (double) entry.integer("value");
          case REAL, DOUBLE, UNSIGNED_INTEGER, COMPLEX -> entry.real("value");
        };
    if (banner.field() == Field.COMPLEX) {
      var _ = entry.real("imaginary part");
    }
    entry.requireEnd(banner.field() == Field.PATTERN ? "indices of a pattern entry" : "value");
    return value;
  }

  /** A diagonal entry is kept as written, even in a skew-symmetric matrix, as SciPy keeps it. */
  private void add(int row, int column, double value) {
    boolean skew = banner.symmetry() == Symmetry.SKEW_SYMMETRIC;
    matrix.add(row, column, value);
    if (banner.isMirrored() && row != column) {
      matrix.add(/* row= */ column, /* column= */ row, skew ? -value : value);
    }
  }

  private Fields nextEntry() throws BadFileException {
    Fields entry = file.nextFields('%');
    if (entry == null) {
      throw file.error(
          "the file ends after %,d of its %,d entries".formatted(entriesRead, storedEntries));
    }
    entriesRead++;
    return entry;
  }
}
