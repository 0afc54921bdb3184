package dev.hunch.bench.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.hunch.bench.cli.CommandFixture;
import dev.hunch.bench.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportCommandTest extends CommandFixture {
  private static final String BRIEFLY = "report --seconds=0 --warm-up=0 -t2";

  @TempDir Path directory;

  @Test
  void printsTheTableAndWritesTheSameFigures() throws IOException {
    Path output = directory.resolve("new/report");
    assertThat(run(BRIEFLY + " --scale=0.002 -w spmv,recurrence -o", output.toString())).isZero();

    JsonObject json =
        JsonParser.parseString(Files.readString(output.resolve("results.json"))).getAsJsonObject();
    JsonObject spmv = json.getAsJsonArray("workloads").get(0).getAsJsonObject();
    double speedUp = spmv.get("plainNanos").getAsDouble() / spmv.get("hunchNanos").getAsDouble();
    assertThat(spmv.get("hunchOverPlain").getAsDouble()).isEqualTo(speedUp);
    assertThat(json.get("threads").getAsInt()).isEqualTo(2);
    assertThat(out.toString())
        .containsPattern("(?m)^spmv .* %.2fx .*identical$".formatted(speedUp))
        .contains(output.resolve("report.html").toString());
    assertThat(output.resolve("results.csv")).content().hasLineCount(3).contains("recurrence");
    assertThat(output.resolve("speed-up.svg")).content().contains("spmv", "recurrence");
    assertThat(output.resolve("report.html"))
        .content()
        .contains(Runtime.version().toString(), "--scale=0.002");
  }

  @Test
  void aFilesNameStaysText() throws IOException {
    Path file = Files.writeString(directory.resolve("<b>&;=1.csv"), "0,0\n1,0\n0,2\n");
    assertThat(run(BRIEFLY + " -o", directory.toString(), file.toString())).isZero();
    assertThat(directory.resolve("report.html")).content().contains("&lt;b&gt;&amp;;=1.csv");
    assertThat(directory.resolve("speed-up.svg")).content().doesNotContain("<b>");
    assertThat(directory.resolve("results.csv")).content().contains("<b>&;'=1.csv");
  }

  @Test
  void saysWhyNothingWasMeasured() throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("a.mtx"), "%%MatrixMarket matrix coordinate real general\n0 0 0");
    assertThat(run(BRIEFLY + " -o", directory.toString(), file.toString())).isZero();
    assertThat(directory.resolve("report.html")).content().contains("the matrix is empty");
    assertThat(directory.resolve("speed-up.svg")).content().contains("No workload was measured");
  }

  @Test
  void refusesBeforeMeasuringToReplaceItsInputOrToWriteIntoAFile() throws IOException {
    Path file = Files.writeString(directory.resolve("results.csv"), "0,0\n1,0\n0,2\n");
    assertThat(run(BRIEFLY + " -o", directory.toString(), file.toString()))
        .isEqualTo(Main.BAD_INPUT);
    assertThat(run(BRIEFLY + " -o", file.resolve("below").toString())).isEqualTo(Main.BAD_INPUT);
    assertThat(err.toString())
        .hasLineCount(2)
        .containsSubsequence("would replace its input", file + " is not a directory");
    assertThat(out.toString()).isEmpty();
    assertThat(file).hasContent("0,0\n1,0\n0,2\n");
  }

  @ParameterizedTest
  @CsvSource({
    "report -p all, one protocol",
    "-t2 report, after the word report",
    "report -w kmean, kmeans",
    "report --seconds=-1, --seconds",
    "report missing.mtx, missing.mtx"
  })
  void badArgumentGetsOneLineAndLeavesNothing(String words, String hint) {
    assertThat(run(words + " -o", directory.resolve("out").toString())).isEqualTo(Main.BAD_INPUT);
    assertThat(err.toString()).hasLineCount(1).contains(hint);
    assertThat(directory).isEmptyDirectory();
  }
}
