package dev.hunch.bench.input;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the tables, a semicolon ends a line, and the banner's first word is left out. */
class MatrixMarketTest {
  private static final String SAMPLE =
      "%%MatrixMarket matrix coordinate real general\n2 2 2\n2 1 -4\n1 2 0.5\n";
  private static final double[][] SAMPLE_CELLS = {{0, 0.5}, {-4, 0}};

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          matrix coordinate real general;2 3 2;2 3 7;1 1 -.5      | [[-0.5, 0.0, 0.0], [0.0, 0.0, 7.0]]
          MATRIX Coordinate INTEGER General;1 1 2;1 1 3;1 1 +4    | [[7.0]]
          matrix coordinate pattern symmetric;2 2 2;2 1;2 2       | [[0.0, 1.0], [1.0, 1.0]]
          matrix coordinate real skew-symmetric;2 2 1;2 1 3       | [[0.0, -3.0], [3.0, 0.0]]
          matrix array real general;2 2;1;2;0;4                   | [[1.0, 0.0], [2.0, 4.0]]
          matrix array real symmetric;2 2;1;2;3                   | [[1.0, 2.0], [2.0, 3.0]]
          matrix array integer skew-symmetric;2 2;5               | [[0.0, -5.0], [5.0, 0.0]]
          matrix array real general;1 4;2.5D+01;-INF;nan;1e999    | [[25.0, -Infinity, NaN, Infinity]]
          matrix array real general;;% a;  1  1 ;;% b;6 % c;;     | [[6.0]]
          matrix array real general;1 3;0.25-101;-.5+200;1.5Q2    | [[2.5E-102, -5.0E199, 150.0]]
          matrix array real general;1 3;2d0;0x1.dp1;1.e-100       | [[2.0, 3.625, 1.0E-100]]
          vector coordinate real general;2 1;2 9                  | [[0.0], [9.0]]
          matrix coordinate real general;0 0 0                    | []
          """)
  void readsEachForm(String content, String cells) throws Exception {
    MatrixFile file = read(writeLines(content));
    assertThat(Arrays.deepToString(dense(file.realPart()))).isEqualTo(cells);
    assertThat(file.complex()).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          matrix coordinate real                                | 1: the banner's symmetry is missing
          matrix sparse real general                            | 1: unknown format 'sparse'; expected
          matrix array pattern general                          | 1: a pattern needs the coordinate
          matrix array real general;% only a comment            | 2: the file ends before the line
          matrix coordinate real general;2 2                    | 2: the number of entries is missing
          matrix coordinate real general;2 -2 0                 | 2: the number of columns is negative
          matrix array real general;2 2 4                       | 2: unexpected '4' after the matrix's
          matrix coordinate real symmetric;2 3 0                | 2: a matrix with symmetry must be
          matrix coordinate real general;2 2 1;0 1 1            | 3: the row index 0 is outside 1 to 2
          matrix coordinate real general;2 2 1;;1 3 1           | 4: the column index 3 is outside 1
          matrix coordinate real general;2 2 1;1 1              | 3: the value is missing
          matrix coordinate real general;2 2 1;1 1 1f           | 3: the value '1f' is not a number
          matrix coordinate real general;2 2 1;1 1 1.5-3        | 3: the value '1.5-3' is not a number
          matrix coordinate real general;2 2 1;1 1 1,5          | 3: the value '1,5' is not a number; w
          matrix coordinate real general;2 2 1;1 1 1 2          | 3: unexpected '2' after the value
          matrix coordinate integer general;2 2 1;1 1 1.5       | 3: the value '1.5' is not an integer
          matrix coordinate complex general;2 2 1;1 1 1         | 3: the imaginary part is missing
          matrix coordinate real general;2 2 2;1 1 1            | 3: the file ends after 1 of its 2
          matrix coordinate real general;2 2 1;1 1 1;2 2 1      | 4: more entries than the 1 that
          matrix array real general;99999999999999999999 1      | 2: the number of rows '9999
          matrix coordinate real general;1 1 9000000000         | 2: the number of entries, 9
          """)
  void namesTheLineAndCause(String content, String message) throws IOException {
    Path path = writeLines(content);
    assertRefused(path, path + ":" + message);
  }

  @ParameterizedTest
  @CsvSource({
    "matrix coordinate real general;10 10 2000000000",
    "matrix coordinate real general;2000000000 1 0",
    "matrix coordinate real general;1 2000000000 0",
    "matrix coordinate real symmetric;10 10 2000000000",
    "matrix array real general;2000000000 2000000000"
  })
  void refusesAHeaderThatExceedsMemory(String content) throws IOException {
    Path path = writeLines(content);
    assertThatThrownBy(() -> read(path, 1L << 30))
        .hasMessageStartingWith(path + ":2: ")
        .hasMessageContaining("memory");
  }

  @Test
  void marksComplexMatrices() throws Exception {
    assertThat(read(writeLines("matrix array complex hermitian;1 1;2 0")).complex()).isTrue();
  }

  @Test
  void readsAnyEncodingLineEndingAndCompression() throws Exception {
    String marked = "\ufeff" + SAMPLE;
    for (byte[] bytes :
        List.of(
            marked.getBytes(UTF_8),
            marked.getBytes(UTF_16LE),
            marked.getBytes(UTF_16BE),
            SAMPLE.replace("\n", "\r\n").getBytes(UTF_8),
            SAMPLE.replace('\n', '\r').getBytes(UTF_8),
            ("\n" + SAMPLE.replace(' ', '\t').strip()).getBytes(UTF_8),
            SAMPLE.replace(' ', '\u00a0').getBytes(UTF_8),
            gzip(marked),
            bzip2(marked))) {
      assertThat(dense(read(write(bytes)).realPart())).isDeepEqualTo(SAMPLE_CELLS);
    }
  }

  @Test
  void countsCrLfAsOneLine() throws IOException {
    Path path = write(SAMPLE.replace("0.5", "x").replace("\n", "\r\n").getBytes(UTF_8));
    assertRefused(path, path + ":4: the value 'x'");
  }

  @Test
  void refusesWhatIsNoMatrixFile() throws IOException {
    assertRefused(directory, "is a directory");
    assertRefused(directory.resolve("absent.mtx"), "absent.mtx: no such file");
    assertRefused(write(new byte[0]), ":1: the file is empty");
    assertRefused(write("1,2,3".getBytes(UTF_8)), ":1: not a Matrix Market file");
    assertRefused(write(new byte[2 << 20]), "this is not text");
    assertRefused(write(Arrays.copyOf(gzip(SAMPLE), 30)), "the compressed data is cut short");

    var archive = new ByteArrayOutputStream();
    try (var zip = new ZipOutputStream(archive)) {
      zip.putNextEntry(new ZipEntry("a.mtx"));
    }
    assertRefused(write(archive.toByteArray()), "unpack it if it is an archive");
  }

  static double[][] dense(SparseMatrix matrix) {
    double[][] cells = new double[matrix.rows()][matrix.columns()];
    for (int i = 0; i < cells.length; i++) {
      for (int k = matrix.rowStart()[i]; k < matrix.rowStart()[i + 1]; k++) {
        cells[i][matrix.column()[k]] += matrix.value()[k];
      }
    }
    return cells;
  }

  private static void assertRefused(Path path, String message) {
    assertThatThrownBy(() -> read(path))
        .isInstanceOf(BadFileException.class)
        .hasMessageContaining(message);
  }

  private static byte[] gzip(String text) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  private static byte[] bzip2(String text) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new BZip2CompressorOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  private Path writeLines(String content) throws IOException {
    return write(("%%MatrixMarket " + content.replace(';', '\n')).getBytes(UTF_8));
  }

  private Path write(byte[] bytes) throws IOException {
    return Files.write(directory.resolve("sample.mtx"), bytes);
  }

  static MatrixFile read(Path path) throws BadFileException {
    return (MatrixFile) InputFile.read(path);
  }

  private static MatrixFile read(Path path, long heapBytes) throws BadFileException {
    try (TextFile file = TextFile.open(path, heapBytes)) {
      return MatrixMarket.read(file);
    }
  }
}
