package dev.hunch.bench.input;

import static dev.hunch.bench.input.MatrixMarketTest.dense;
import static dev.hunch.bench.input.MatrixMarketTest.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.bench.TestData;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The reader against SciPy, on SuiteSparse matrices and fast_matrix_market's format tests. */
class PublicMatricesTest {
  @ParameterizedTest
  @CsvSource({
    "bcsstk15.mtx.gz, 3948, 117816",
    "bcsstk16.mtx.gz, 4884, 290378",
    "bcsstk18.mtx.gz, 11948, 149090",
    "memplus.mtx.gz, 17758, 126150",
    "adder_dcop_05.mtx, 1813, 11097",
    "rajat01.mtx.gz, 6833, 43250",
    "bayer10.mtx.gz, 13436, 94926",
    "delaunay_n13.mtx, 8192, 49094"
  })
  void countsAsSciPyDoes(String name, int rows, int entries) throws Exception {
    SparseMatrix matrix = read(TestData.path("matrices/" + name)).realPart();
    assertThat(List.of(matrix.rows(), matrix.columns(), matrix.entries()))
        .containsExactly(rows, rows, entries);
  }

  @Test
  void acceptsAndRefusesAsSciPyDoes() throws Exception {
    Path verdicts = TestData.path("mtx-format/scipy.tsv");
    List<String> lines =
        Files.readAllLines(verdicts).stream().filter(line -> line.contains(".mtx")).toList();
    assertThat(lines).isNotEmpty();
    for (String line : lines) {
      String name = line.substring(0, line.indexOf('\t'));
      Path path = verdicts.resolveSibling(name);
      if (line.contains("\treads ")) {
        SparseMatrix matrix = read(path).realPart();
        assertThat(line).endsWith("reads " + matrix.rows() + "x" + matrix.columns());
      } else if (name.startsWith("vector_") || name.endsWith("windows_newlines.mtx")) {
        // Sound files that SciPy lacks support for: vectors, and lines that end in a bare CR.
        assertThat(read(path).realPart().entries()).as(name).isPositive();
      } else {
        assertThatThrownBy(() -> read(path), "%s", name)
            .isInstanceOf(BadFileException.class)
            .hasMessageMatching(Pattern.quote(path.toString()) + ":\\d+: .+");
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "symmetry/coordinate_symmetric_row",
    "symmetry/coordinate_skew_symmetric_row",
    "symmetry/coordinate_pattern_symmetric_row",
    "symmetry/coordinate_hermitian_real_row",
    "symmetry_array/array_symmetric",
    "symmetry_array/array_skew-symmetric"
  })
  void expandsSymmetryToTheGeneralForm(String name) throws Exception {
    assertThat(cells(name + ".mtx")).isDeepEqualTo(cells(name + "_general.mtx"));
  }

  private static double[][] cells(String name) throws BadFileException {
    return dense(read(TestData.path("mtx-format/" + name)).realPart());
  }
}
