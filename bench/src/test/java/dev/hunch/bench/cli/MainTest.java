package dev.hunch.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.bench.TestData;
import dev.hunch.bench.loops.Catalog;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.Source;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  private final StringWriter progress = new StringWriter();

  @TempDir Path directory;

  @Test
  void runsEveryWorkloadOnGeneratedData() {
    assertThat(runBriefly(Catalog.ALL, "-w", "all", "--scale=0.002", "--threads=2")).isZero();
    for (Catalog.Entry entry : Catalog.generated()) {
      assertThat(out.toString()).containsPattern("(?m)^" + entry.name() + " .* identical$");
    }
    assertThat(out.toString())
        .contains("2 threads", "on a MemorySegment")
        .doesNotContain("measuring");
    assertThat(progress.toString())
        .containsSubsequence("warming", "measuring")
        .doesNotContainPattern("(?s)measuring.*warming")
        .endsWith("\r");
    assertThat(err.toString()).isEmpty();
  }

  @Test
  void optionsChooseAndShapeWorkloads() {
    assertThat(runBriefly(Catalog.ALL, "-w", "constraints", "--work=3", "--scale=0.001", "-t1"))
        .isZero();
    assertThat(out.toString())
        .contains("1 thread,", "1,000 particles, work 3")
        .doesNotContain("kmeans");
  }

  @Test
  void theSuiteRunsOnRequestAndEndsWithItsMean() {
    List<Catalog.Entry> catalog =
        Stream.concat(Stream.of("other"), Catalog.SUITE.stream())
            .map(
                name -> new Catalog.Entry(name, Catalog.ALL.getFirst().factory(), Source.GENERATED))
            .toList();
    assertThat(runBriefly(catalog, "--scale=0.0001")).isZero();
    assertThat(out.toString()).containsPattern("(?m)^other ").doesNotContain("bwaves");
    assertThat(runBriefly(catalog, "--scale=0.0001", "-w", "bwaves,srad")).isZero();
    assertThat(out.toString()).contains("bwaves").doesNotContain("Geometric mean");

    out.getBuffer().setLength(0);
    assertThat(runBriefly(catalog, "--scale=0.0001", "-w", "suite")).isZero();
    assertThat(out.toString())
        .contains(Catalog.SUITE)
        .containsPattern("identical\\RGeometric mean.*: [0-9.]+x")
        .doesNotContainPattern("(?m)^other ");
  }

  @Test
  void theTxFormsAndEigenBenchRunOnlyOnRequest() {
    assertThat(runBriefly(Catalog.ALL, "--scale=0.0001")).isZero();
    assertThat(out.toString()).contains("rxasrw").doesNotContain("-tx", "eigenbench");
  }

  @Test
  void optionsShapeEigenBench() {
    String words =
        "-w eigenbench --scale=0.001 --eigen-reads=5 --eigen-writes=1 --eigen-reductions=3"
            + " --eigen-local=7 --eigen-hot=64";
    assertThat(runBriefly(Catalog.ALL, words.split(" ", -1))).isZero();
    assertThat(out.toString().replaceAll("\\s+", " "))
        .contains("200 iterations of 5 reads, 1 writes, 3 reductions and 7 local steps, 64 cells");
  }

  @Test
  void theSuiteRefusesAFile() throws IOException {
    String file = matrixFile("real general;1 1 1;1 1 2");
    assertThat(runBriefly(Catalog.ALL, "-w", "suite", file)).isEqualTo(Main.BAD_INPUT);
    assertThat(err.toString()).hasLineCount(1).contains("the suite runs on generated data");
  }

  @Test
  void oneWrongRunAmongRightOnesFailsTheCommand() {
    var wrong = new Catalog.Entry("wrong", _ -> new WrongOnce(), Source.GENERATED);
    assertThat(runBriefly(List.of(wrong))).isEqualTo(Main.FAILED);
    assertThat(out.toString())
        .contains("DIFFERENT", "element 0 is -0.0, not 0.0")
        .doesNotContain("identical");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          real general;2 3 1;1 3 2     | 2 | gauss-seidel: the matrix is not square
          real general;2 2 1;1 1 2     | 2 | gauss-seidel: the diagonal is zero in row 2
          real general;2 2 3;1 1 2;2 2 2;2 1 1 | 3 | cg: the matrix is not symmetric
          real symmetric;2 2 2;1 1 2;2 2 -1 | 3 | cg: the diagonal is not positive in row 2
          real general;2 2 5;1 1 4;2 2 4;2 1 2;1 2 1;1 2 1 | 4 | cg: 2 x 2, 5 entries
          complex general;1 1 1;1 1 2 3 | 0 | spmv: the matrix is complex
          real general;0 0 0           | 0 | spmv: the matrix is empty
          """)
  void skipsWhatDoesNotApply(String content, int rows, String note) throws IOException {
    assertThat(runBriefly(Catalog.ALL, matrixFile(content))).isZero();
    assertThat(out.toString()).contains(note);
    assertThat(out.toString().lines().filter(line -> line.endsWith("identical"))).hasSize(rows);
  }

  @Test
  void aFileOfPointsRunsTheGeometry() throws IOException {
    String file = Files.writeString(directory.resolve("p"), "x;y\n0;0\n1,5;0\n0;2\n0;0").toString();
    assertThat(runBriefly(Catalog.ALL, file)).isZero();
    assertThat(out.toString())
        .containsPattern("(?m)^hull .* identical\\Rdelaunay .* identical$")
        .contains("4 points from columns 1 and 2, 3 of them distinct");
    assertThat(runBriefly(Catalog.ALL, "-w", "spmv", file)).isEqualTo(Main.BAD_INPUT);
    assertThat(err.toString()).contains("for a file of points; choose from hull, delaunay");
  }

  @Test
  void brokenFileGetsOneLine() throws IOException {
    String file = matrixFile("real general;1 1 1;1 1 one");
    assertThat(runBriefly(Catalog.ALL, file)).isEqualTo(Main.BAD_INPUT);
    assertThat(err.toString().lines())
        .containsExactly(file + ":3: the value 'one' is not a number");
    assertThat(out.toString()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "--thread=2, --thread",
    "--threads=0, 1024",
    "--threads=two, 'two'",
    "--protocol=page-tabel, page-table",
    "--workload=kmean, kmeans",
    "--workload=hull, for generated data",
    "--theta=3, --theta",
    "--eigen-reads=-1, --eigen-reads must be",
    "--eigen-hot=0, --eigen-hot must be",
    "--protocol=all --work=0, --work",
    "--scale=0, --scale",
    "--scale=NaN, --scale",
    "--scale=2 a.mtx, --scale",
    "--work=0, --work",
    "--seconds=-1, --seconds",
    "jmh -p loop=kmean, kmeans:hunch",
    "jmh -p loop=spmv:segment, spmv:plain",
    "--threads=2 jmh, -Dhunch"
  })
  void badArgumentGetsOneLine(String arguments, String hint) {
    assertThat(run(Catalog.ALL, arguments.split(" ", -1))).isEqualTo(Main.BAD_INPUT);
    assertThat(err.toString()).hasLineCount(1).contains(hint);
  }

  @Test
  void helpListsTheWorkloads() {
    assertThat(run(Catalog.ALL, "--help")).isZero();
    assertThat(out.toString()).contains("--threads", "kmeans", "jmh");
  }

  @Test
  void jmhTimesEachVersionOfAWorkload() throws IOException {
    Path scores = directory.resolve("scores.csv");
    Stream<String> options =
        Stream.of(
            "jmh -f 0 -wi 0 -i 1 -r 1ms -v SILENT -p loop=spmv,fft-all -p scale=0.001 -p warmMillis=0 -rff"
                .split(" ", -1));
    // JMH's lock is for the whole machine, and this run measures nothing.
    System.setProperty("jmh.ignoreLock", "true");
    assertThat(
            run(
                Catalog.ALL,
                Stream.concat(options, Stream.of(scores.toString())).toArray(String[]::new)))
        .isZero();
    assertThat(Files.readString(scores))
        .hasLineCount(8)
        .contains("spmv:plain", "spmv:parallel", "spmv:hunch")
        .contains("fft-all:plain", "fft-all:segment", "fft-all:parallel", "fft-all:hunch");
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "page-table"})
  void realMatricesGiveIdenticalResults(String protocol) throws IOException {
    try (Stream<Path> files = Files.list(TestData.path("matrices"))) {
      assertThat(files.toList())
          .isNotEmpty()
          .allSatisfy(
              file ->
                  assertThat(runBriefly(Catalog.ALL, "-p", protocol, file.toString())).isZero());
    }
  }

  private String matrixFile(String content) throws IOException {
    String text = "%%MatrixMarket matrix coordinate " + content.replace(';', '\n');
    return Files.writeString(directory.resolve("a.mtx"), text).toString();
  }

  private int runBriefly(List<Catalog.Entry> catalog, String... arguments) {
    return run(
        catalog,
        Stream.concat(Stream.of("--seconds=0", "--warm-up=0"), Stream.of(arguments))
            .toArray(String[]::new));
  }

  private int run(List<Catalog.Entry> catalog, String... arguments) {
    return Main.commandLine(catalog, new Progress(progress))
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .execute(arguments);
  }

  /** Its Hunch version gets one bit wrong, in its second run only. */
  private static final class WrongOnce implements Workload {
    @Override
    public String input() {
      return "one cell";
    }

    @Override
    public Version plain() {
      double[] cell = {1};
      return Version.of(() -> cell[0] = 0.0, Output.of(cell));
    }

    @Override
    public Version hunch(Hunch hunch, Arena arena) {
      DoubleArray cell = DoubleArray.copyOf(arena, new double[] {1});
      var runs = new AtomicInteger();
      return Version.ofHunch(
          () -> {
            double zero = runs.incrementAndGet() == 2 ? -0.0 : 0.0;
            return hunch.forRange(0, 1, (tx, i) -> cell.set(tx, i, zero));
          },
          Output.of(cell));
    }
  }
}
