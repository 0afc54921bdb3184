package dev.hunch.bench.jmh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.hunch.bench.cli.CommandFixture;
import dev.hunch.bench.cli.Main;
import dev.hunch.bench.loops.harness.ProtocolSweep;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;

class JmhCommandTest extends CommandFixture {
  @Test
  void hunchGetsARowForEachProtocolAndTheOthersOne(@TempDir Path directory) throws IOException {
    Path scores = directory.resolve("scores.csv");
    String brief = "jmh -f 0 -wi 0 -i 1 -r 1ms -v SILENT -p scale=0.001 -p warmMillis=0";

    assertThat(run(brief + " -p loop=spmv -p protocol=auto,page-table -rff", scores.toString()))
        .isZero();
    assertThat(Files.readString(scores))
        .hasLineCount(5)
        .contains("spmv:plain", "spmv:parallel", "spmv:hunch:auto", "spmv:hunch:page-table");
  }

  @Test
  void aRowIsPickedByItsNameAndAllMeansEveryProtocol() throws CommandLineOptionException {
    var given =
        new CommandLineOptions(
            "-p", "loop=spmv:hunch:Adaptive,kmeans:hunch", "-p", "protocol=all,auto");

    assertThat(LoopBenchmark.checkedLoops(given))
        .hasSize(1 + ProtocolSweep.PROTOCOLS.size())
        .startsWith("spmv:hunch:adaptive", "kmeans:hunch:auto", "kmeans:hunch:page-table");
  }

  @Test
  void theProtocolInARowsNameReachesHunch() {
    var benchmark = new LoopBenchmark();
    benchmark.loop = "spmv:hunch:pages";

    assertThatIllegalArgumentException()
        .isThrownBy(benchmark::warmEveryWorkload)
        .withMessageContaining("hunch.protocol");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-p protocl=auto | loop, protocol, scale, theta, warmMillis, work",
        "-pprotocl=auto | protocl",
        "-p=protocl=auto | protocl",
        "-p rival=lock | loop, protocol",
        "Bank -p protocol=auto | accounts, reads, rival",
        "Page -p loop=spmv | marked, twin",
        "-p protocol=auto,pages | page-table",
        "-p protocol= | page-table",
        "-p protocol=, | needs a value",
        "-p loop=spmv:hunch:pages | page-table",
        "-p loop=spmv:plain:auto | spmv:hunch",
        "-p scale=big | scale must be numbers",
        "-p scale=1,0 | scale must be above 0",
        "-p work=1.5 | work must be whole numbers",
        "-p work=0 | work must be at least 1",
        "-p theta=2 | theta must be from 0 to 1",
        "-p warmMillis=-1 | warmMillis must be from 0",
        "Chunk -p engine=fast | forEach:htm=off, plain",
        "Chunk -p chunk=0 | chunk must be from 1",
        "Chunk -p conflicts=101 | conflicts must be from 0 to 100",
        "Chunk -p threads=0 | threads must be from 1",
        "Nothing | no benchmark matches"
      })
  void aBadParameterGetsOneLineWithTheChoices(String arguments, String hint) {
    assertThat(run("jmh " + arguments)).isEqualTo(Main.BAD_INPUT);
    assertThat(err.toString()).hasLineCount(1).contains(hint);
  }
}
